// report.html: one file that needs no network.
#pragma once

#include <string>

#include "sim/report/json.h"

namespace panelsim {

/// For `run` and `check`. The pictures are the bytes of PNG files, or empty.
std::string run_report_html(const Json& report, const std::string& frame_png, const std::string& diff_png);

}  // namespace panelsim
