#include "sim/check/hpd_watch.h"

#include <fmt/core.h>

#include "models/core/quantity.h"
#include "models/edp/aux_text.h"

namespace panelsim {
namespace {

constexpr Time longest_hpd_glitch = 250us;
constexpr Time time_to_serve_interrupt = 100ms;
/// A panel's supply must stay off for longer than this, so a shorter absence is no power cycle.
constexpr Time longest_unplug = 400ms;

bool reads_status(const AuxTransaction& transaction) {
    for (int i = 0; transaction.command == AuxCommand::native_read && i < transaction.length; ++i) {
        const std::uint32_t address = dpcd::unmirrored(transaction.address + i);
        if ((address >= dpcd::sink_count && address <= dpcd::sink_status) ||
            address == dpcd::self_refresh_errors)
            return true;
    }
    return false;
}

}  // namespace

void HpdWatch::set_present(bool present, Time time) {
    if (std::exchange(m_present, present) == present) return;
    m_interrupt.reset();
    m_judge.set_present(present, time);
}

void HpdWatch::hpd(bool high, Time time) {
    const std::optional<bool> before = std::exchange(m_high, high);
    m_ever_high |= high;
    if (before == high) return;
    if (!before) return set_present(high && m_powered, time);
    if (!high) {
        m_fall = time;
        m_link_was_up = m_judge.training().watch().should_be_up();
    } else if (!m_present) {
        if (std::exchange(m_link_was_up, false) && time - m_fall < longest_unplug) m_unplug = {m_fall, time};
        set_present(m_powered, time);
    } else if (time - m_fall < longest_hpd_glitch) {
        ++m_glitches;
    } else {
        ++m_interrupts;
        if (!m_interrupt && m_link_was_up) m_interrupt = time;
    }
}

void HpdWatch::supply(bool on, Time time) {
    m_powered = on;
    if (!on) {
        m_link_was_up = false;
        m_unplug.reset();
    }
    set_present(on && m_high.value_or(true), time);
}

void HpdWatch::check_unplug(Time time) {
    if (m_high != false || !m_present || time - m_fall <= longest_hpd_interrupt) return;
    ++m_unplugs;
    set_present(false, time);
}

void HpdWatch::judge_interrupt(Time time, bool status_read) {
    const bool late = m_interrupt && time - *m_interrupt > time_to_serve_interrupt;
    if (!m_interrupt || !(status_read || late)) return;
    m_observations.findings.require(
        Rule::edp_link_lost, !late, {*m_interrupt},
        [] { return "HPD interrupts, and the source does not read the link's status within 100 ms"; },
        "unconfirmed");
    m_interrupt.reset();
}

bool HpdWatch::take(const AuxTransaction& transaction) {
    Findings& findings = m_observations.findings;
    judge_interrupt(transaction.start, reads_status(transaction));
    const bool trains = transaction.command == AuxCommand::native_write &&
                        (transaction.byte_at(dpcd::training_pattern).value_or(0) & 15) != 0;
    if (m_unplug && trains) {
        findings.breach(
            Rule::edp_link_lost, {m_unplug->start},
            [&] {
                return fmt::format(
                    "HPD is low for {} under a trained link, which is an unplug; the source trains again",
                    format_time(m_unplug->end - m_unplug->start));
            },
            "advised");
        m_unplug.reset();
    }
    if (m_high && !m_ever_high) {
        findings.breach(
            Rule::training_order, {transaction.start},
            [&] {
                return fmt::format("'{}' comes before the panel has raised HPD",
                                   describe_request(transaction));
            },
            "advised: some boards wait a fixed time instead");
    }
    return m_present && m_high != false;
}

void HpdWatch::finish(Time end) {
    judge_interrupt(end, false);
    if (m_unplug && !m_judge.training().watch().should_be_up()) {
        m_observations.findings.require(
            Rule::edp_link_lost, false, {m_unplug->start},
            [&] {
                return fmt::format(
                    "HPD is low for {} under a trained link, which is an unplug, and no training follows in "
                    "{}",
                    format_time(m_unplug->end - m_unplug->start), format_time(end - m_unplug->end));
            },
            end - m_unplug->end > time_to_serve_interrupt ? "protocol"
                                                          : "advised: the recording ends soon after");
    }
    if (m_interrupts + m_unplugs + m_glitches == 0) return;
    m_observations.notes.push_back(
        fmt::format("HPD falls for {} interrupts, {} unplugs or power-downs, and {} glitches", m_interrupts,
                    m_unplugs, m_glitches));
}

}  // namespace panelsim
