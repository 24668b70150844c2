#include "sim/check/lane_judge.h"

#include <fmt/core.h>

#include "sim/check/capture/symbol_text.h"

namespace panelsim {

LaneJudge::LaneJudge(Judging& judging, int lanes, Time symbol_time)
    : m_judging(judging),
      m_panel(judging.panel),
      m_link(m_panel, judging.observations, StartUp::excused, judging.scoreboard_if_any()) {
    judging.prepare_recording(symbol_time);
    if (!judging.recording) return;
    m_lane_probe.emplace(judging.recording->tracer(), lanes);
    m_panel_probe.emplace(*judging.recording, lanes, m_link);
    judging.recording->start(m_link.frames(), judging.observations.findings);
}

void LaneJudge::start(int lanes, Time time) {
    m_lanes = lanes;
    if (m_recorded.joined) return;
    StreamSetup setup;
    setup.lanes = lanes;
    // Whether the source turned variable refresh on is said over AUX, so the user must say it here.
    setup.ignore_msa_timing = m_judging.request.variable_refresh;
    m_link.configure(setup, std::nullopt, time);
}

void LaneJudge::receive(const EdpBurst& burst) {
    if (m_lane_probe) m_lane_probe->offer(std::make_shared<const EdpBurst>(burst));
    m_link.receive(burst);
    if (m_link.parser().synchronised() || m_rate_bps == 0) m_rate_bps = burst.rate_bps();
}

LinkActivity LaneJudge::finish(Time end, bool powered) {
    if (!m_recorded.joined) {
        // Lanes alone do not say whether their source meant to stop.
        m_link.finish({}, false);
        check_inferred_link();
        return m_link.activity();
    }
    Observations& observations = m_judging.observations;
    const bool failed = observations.findings.find(Rule::training_failed) != nullptr;
    m_link.finish(end, powered, failed ? "link training failed" : "");
    if (m_judging.request.variable_refresh)
        observations.notes.emplace_back(
            "--vrr is passed over, since AUX shows whether variable refresh is on");
    return m_link.activity();
}

void LaneJudge::check_inferred_link() {
    Observations& observations = m_judging.observations;
    const EdpInput& input = m_judging.panel.edp;
    Findings& findings = observations.findings;
    if (m_judging.request.variable_refresh) {
        findings.require(Rule::edp_msa, input.ignore_msa, {}, [] {
            return "--vrr says that the source uses variable refresh, but the panel cannot ignore the "
                   "MSA's timing";
        });
    }
    if (!m_link.parser().ever_synchronised()) return;
    const bool enhanced = m_link.parser().enhanced_framing();
    const bool assr = m_link.parser().scrambling() == Scrambling::assr;
    observations.link = {m_rate_bps, m_lanes, enhanced, assr, {}, {}};
    observations.notes.push_back(
        fmt::format("No AUX sets the link up. Inferred from the lanes: {} framing, and scrambler seed {}",
                    enhanced ? "enhanced" : "default", assr ? "FFFE (ASSR)" : "FFFF"));
    findings.require(Rule::edp_framing, !enhanced || input.enhanced_framing, {},
                     [] { return "the panel does not have enhanced framing"; });
    findings.require(Rule::edp_scrambler, !assr || input.assr, {},
                     [] { return "the panel does not have ASSR"; });
    findings.require(Rule::edp_bandwidth, m_lanes <= input.lanes, {}, [&] {
        return fmt::format("the link has {} lanes, and the panel {}", m_lanes, input.lanes);
    });
    if (m_judging.time_known) check_rate();
}

void LaneJudge::check_rate() {
    std::set<double> rates = m_judging.panel.edp.rates_bps();
    if (!m_judging.known_capabilities().max_rate_bps) rates.insert(standard_link_rates_bps.back());
    const auto error_from = [&](double rate) { return m_rate_bps / rate - 1; };
    const double nearest = *std::min_element(rates.begin(), rates.end(), [&](double a, double b) {
        return std::abs(error_from(a)) < std::abs(error_from(b));
    });
    // A test bench's clock period is often rounded, which is no fault of the design.
    const bool rounded = std::abs(error_from(nearest)) <= 0.02;
    m_judging.observations.findings.check(
        Rule::edp_link_rate,
        {least_link_rate_ppm,
         {},
         most_link_rate_ppm,
         rounded ? "assumed: a rounded clock period" : "protocol"},
        std::round(error_from(nearest) * 1e6), {}, 0,
        "the panel's nearest rate is " + format_quantity(nearest, Unit::bit_rate));
}

void judge_symbol_text(Judging& judging, ByteStream stream) {
    SymbolTextReader reader(std::move(stream));
    const Frequency symbol_clock{judging.request.link_rate_bps.value_or(placeholder_rate_bps) / 10};
    if (!judging.request.link_rate_bps) {
        judging.time_known = false;
        for (const Rule rule : {Rule::clock_range, Rule::timing_frame_rate, Rule::timing_line_rate}) {
            judging.panel.limits.erase(rule);
            judging.panel.vrr_limits.erase(rule);
        }
        judging.observations.notes.emplace_back(
            "Symbol text holds no time. Without --link-rate the clock and frame rate are not judged, and "
            "times and rates assume 2.7 Gbit/s");
    }
    LaneJudge judge(judging, reader.lanes(), symbol_clock.period());
    judge.start(reader.lanes(), {});
    EdpBurst burst;
    for (std::int64_t count = 0; reader.read(burst.bits);) {
        count += static_cast<std::int64_t>(burst.bits.size());
        burst.start = std::exchange(burst.end, symbol_clock.duration_of(count));
        judge.receive(burst);
        if (!judging.reached(burst.end)) return judging.finish_recording(burst.end);
    }
    judge.finish(burst.end);
    judging.note_end(reader.cut_short(), burst.end);
    judging.finish_recording(burst.end);
}

}  // namespace panelsim
