#include "sim/report/html_report.h"

#include <nlohmann/json.hpp>

#include "sim/report/summary.h"

namespace panelsim {

std::string run_report_html(const Json& report, const std::string& /*frame_png*/,
                            const std::string& /*diff_png*/) {
    std::string text;
    for (const char c : summary_text(report, false))
        text += c == '<' ? "&lt;" : c == '&' ? "&amp;" : std::string(1, c);
    return "<!doctype html><meta charset=\"utf-8\"><title>panelsim</title><pre>" + text + "</pre>\n";
}

}  // namespace panelsim
