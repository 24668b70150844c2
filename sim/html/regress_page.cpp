#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "sim/html/page.h"
#include "sim/html/report_fields.h"
#include "sim/report/html_report.h"

namespace panelsim::html {
namespace {

Markup rules_or_none(const Json& scenario, const char* key) {
    const std::vector<std::string> rules = texts_at(scenario, key);
    return rules.empty() ? Markup("no finding") : rule_names(rules);
}

Markup failed_scenarios(const Json& scenarios) {
    Markup cards;
    for (const Json& scenario : scenarios) {
        if (text_at(scenario, "verdict") == "pass") continue;
        cards += markup(
            "<div class='card fail'><h3>{} {} <small>{}</small></h3><p>{}</p><dl class='details'>"
            "<div><dt>Expected</dt><dd>{}</dd></div><div><dt>Found</dt><dd>{}</dd></div>"
            "<div><dt>File</dt><dd>{}</dd></div></dl>{}</div>\n",
            badge(Status::fail, text_at(scenario, "verdict")), text_at(scenario, "name"),
            text_at(scenario, "description"), text_at(scenario, "message"),
            rules_or_none(scenario, "expected"), rules_or_none(scenario, "found"), text_at(scenario, "file"),
            command_box(text_at(scenario, "command")));
    }
    return cards;
}

Markup coverage_table(const Json& coverage) {
    Markup gaps;
    Markup covered;
    for (const auto& [rule, entry] : coverage.items()) {
        const std::size_t trips = count_at(entry, "trips");
        const std::size_t passes = count_at(entry, "just_passes");
        const auto cell = [](std::size_t count, Status lacking) {
            return count == 0 ? badge(lacking, "none") : badge(Status::pass, counted(count, "scenario"));
        };
        (trips == 0 ? gaps : covered) +=
            row({rule_name(rule), cell(trips, Status::warning), cell(passes, Status::neutral)});
    }
    if (coverage.empty()) return {};
    return caption(
               "A rule is shown to work by a scenario that trips it, and to be exact by one that passes at "
               "its limit. Rules that no scenario trips come first.") +
           table("narrow", {"Rule", "Tripped by", "Just passed by"}, gaps + covered);
}

Markup scenario_table(const Json& scenarios) {
    Markup rows;
    for (const Json& scenario : scenarios) {
        const std::string verdict = text_at(scenario, "verdict");
        const Status status = status_named(verdict);
        rows += row({badge(status, verdict),
                     markup("<span title='{}'>{}</span><small>{}</small>", text_at(scenario, "command"),
                            text_at(scenario, "name"), text_at(scenario, "description")),
                     rules_or_none(scenario, "expected"),
                     fmt::format("{:.2f} s", number_at(scenario, "seconds").value_or(0))},
                    markup("class='{}'", status_class(status)));
    }
    return table("scenarios", {"Result", "Scenario", "Expected", "Time"}, rows);
}

}  // namespace
}  // namespace panelsim::html

namespace panelsim {

std::string regress_report_html(const Json& report) {
    using namespace html;
    const Json& scenarios = field(report, "scenarios");
    const Json& coverage = field(report, "coverage");
    const std::string verdict = text_at(report, "verdict");
    Page page("regress", counted(scenarios.size(), "scenario"), text_at(report, "command"));
    page.verdict(status_named(verdict), verdict,
                 fmt::format("{} passed and {} failed. A scenario passes when it finds what it expects.",
                             count_at(report, "passed"), count_at(report, "failed")));
    for (const auto& [name, key] :
         {std::pair{"Rules tripped", "trips"}, {"Rules just passed", "just_passes"}}) {
        const auto reached = [which = key](const Json& entry) { return count_at(entry, which) > 0; };
        if (!coverage.empty()) {
            page.fact(name, fmt::format("{} of {}", std::count_if(coverage.begin(), coverage.end(), reached),
                                        coverage.size()));
        }
    }
    page.section("failures", "Failures", failed_scenarios(scenarios));
    page.section("coverage", "Coverage", coverage_table(coverage));
    page.section("scenarios", "Scenarios", scenario_table(scenarios));
    return page.text();
}

}  // namespace panelsim
