#include "sim/report/html_report.h"
#include "sim/report/summary.h"

namespace panelsim {
namespace {

std::string plain_page(const std::string& plain) {
    std::string text;
    for (const char c : plain) text += c == '<' ? "&lt;" : c == '&' ? "&amp;" : std::string(1, c);
    return "<!doctype html><meta charset=\"utf-8\"><title>panelsim</title><pre>" + text + "</pre>\n";
}

}  // namespace

std::string run_report_html(const Json& report, const std::string& /*frame_png*/,
                            const std::string& /*diff_png*/) {
    return plain_page(summary_text(report, false));
}

std::string sweep_report_html(const Json& sweep) { return plain_page(json_text(sweep)); }
std::string margins_report_html(const Json& margins) { return plain_page(json_text(margins)); }
std::string regress_report_html(const Json& regress) { return plain_page(json_text(regress)); }
std::string sweep_svg(const Json& /*sweep*/) { return "<svg xmlns=\"http://www.w3.org/2000/svg\"/>\n"; }

}  // namespace panelsim
