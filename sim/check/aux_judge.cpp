#include "sim/check/aux_judge.h"

#include <fmt/core.h>

#include "models/core/error.h"
#include "models/edp/aux_text.h"

namespace panelsim {
namespace {

std::string failure_text(const SeenAux& seen) {
    return fmt::format("{}'{}' {}", line_prefix(seen.line), describe_request(seen.transaction), seen.failure);
}

/// What is not known of the real panel must not keep the model from following the lanes.
void adopt_offer(const DpcdCapabilities& offer, EdpInput& input) {
    input.lanes = std::min(offer.lanes.value_or(edp_max_lanes), edp_max_lanes);
    input.rate_table_only = false;
    input.rate_table_bps = offer.rate_table_bps.value_or(std::vector<double>{});
    input.max_rate_bps = offer.max_rate_bps.value_or(standard_link_rates_bps.back());
    for (const double rate : input.rate_table_bps) input.max_rate_bps = std::max(input.max_rate_bps, rate);
    input.self_refresh_training = offer.self_refresh_training.value_or(false);
    input.self_refresh_setup = offer.self_refresh_setup.value_or(Time{});
    for (const CapabilityFlag& flag : capability_flags()) {
        if (flag.modelled != nullptr) input.*flag.modelled = (offer.*flag.offered).value_or(true);
    }
}

/// A real panel tells by these what a modelled one finds for itself.
void check_self_refresh_status(const AuxTransaction& read, Findings& findings) {
    if (read.command != AuxCommand::native_read) return;
    const std::optional<std::uint8_t> errors = read.byte_at(dpcd::self_refresh_errors);
    const std::optional<std::uint8_t> state = read.byte_at(dpcd::self_refresh_status);
    if (!errors && !state) return;
    const bool failed = static_cast<SelfRefresh::State>(state.value_or(0) & 7) == SelfRefresh::State::failed;
    findings.require(
        Rule::edp_self_refresh, (errors.value_or(0) & 7) == 0 && !failed, {read.start},
        [&] { return "the panel reports: " + describe_meaning(read); },
        "advised: a driver recovers by switching self refresh off");
}

}  // namespace

std::string line_prefix(std::int64_t line) { return line == 0 ? "" : fmt::format("line {}: ", line); }

AuxJudge::AuxJudge(const Judging& judging, Observations& observations, AuxSource source,
                   DpcdBacklight& backlight, RecordedLanes* lanes)
    : m_panel(judging.panel),
      m_observations(observations),
      m_source(source),
      m_backlight(backlight),
      m_lanes(lanes),
      m_training(judging.known_capabilities(), observations, lanes != nullptr ? &lanes->link : nullptr,
                 AuxHistory::partial),
      m_defers(observations.findings) {
    if (lanes == nullptr) return;
    lanes->joined = true;
    lanes->link.frames().judge_from_start();
    m_registers.emplace(lanes->panel, lanes->link);
    m_training.hpd(true, {});
}

/// Every transaction of every kind of capture reaches the models here.
void AuxJudge::hand_to_checkers(const SeenAux& seen) {
    const AuxTransaction& transaction = seen.transaction;
    const AuxContext context{seen.timed, m_lanes != nullptr && m_lanes->link.source_sends_video()};
    if (transaction.reply != AuxReply::none) {
        m_defers.take_request(transaction);
        m_defers.take_reply(transaction);
    }
    if (m_registers && transaction.command == AuxCommand::native_write && transaction.reply == AuxReply::ack)
        set_registers(seen);
    m_backlight.take(transaction);
    check_self_refresh_status(transaction, m_observations.findings);
    m_training.transaction(transaction, context);
}

void AuxJudge::finish_checkers(Time end) {
    m_defers.finish(end, true);
    m_training.finish(end);
}

void AuxJudge::take(const SeenAux& seen) {
    const AuxTransaction& transaction = seen.transaction;
    if (m_observations.aux_log.size() < max_logged_events) m_observations.aux_log.push_back(transaction);
    m_source == AuxSource::log ? check_reply(seen) : follow_tries(seen);
    if (m_source == AuxSource::recording || transaction.command == AuxCommand::native_write) {
        const std::string fault = read_only_fault(transaction);
        m_observations.findings.require(Rule::aux_request, fault.empty(), {transaction.start},
                                        [&] { return line_prefix(seen.line) + fault; });
    }
    if (!seen.probe) hand_to_checkers(seen);
    if (transaction.reply != AuxReply::none) m_listening = !m_training.settings().asleep();
}

void AuxJudge::set_registers(const SeenAux& write) {
    const DpcdCapabilities& offer = m_training.settings().offer();
    const AuxTransaction& transaction = write.transaction;
    if (transaction.address == dpcd::rate_index && !offer.rate_table_bps) {
        throw InputError(
            "the source picks its rate from a table that the recording does not read; give that with --set "
            "panel.edp.rates=RATE,..., or judge the lanes alone with --aux none");
    }
    adopt_offer(offer, m_lanes->panel.edp);
    std::uint32_t address = transaction.address;
    for (const std::uint8_t byte : transaction.data) m_registers->write(address++, byte, write.request_end);
}

void AuxJudge::set_present(bool present, Time time) {
    m_training.hpd(present, time);
    if (present) return;
    m_backlight.reset(time);
    m_listening = false;
    m_missed.reset();
    m_unanswered.reset();
    if (!m_registers) return;
    if (m_lanes->link.trained()) m_lanes->link.drop_training(time);
    m_registers->reset(time);
}

/// Makes of a request's tries what a log would show: their outcome.
void AuxJudge::follow_tries(const SeenAux& seen) {
    if (m_missed && !repeats_request(seen.transaction, m_missed->transaction))
        check_reply(*std::exchange(m_missed, std::nullopt));
    if (!seen.failure.empty()) {
        if (!m_missed && seen.owed_reply) m_missed = seen;
        return;
    }
    if (const std::optional<SeenAux> missed = std::exchange(m_missed, std::nullopt); missed && m_listening) {
        m_observations.findings.breach(
            Rule::aux_timeout, {missed->transaction.start},
            [&] { return failure_text(*missed) + " until the source repeats it"; }, "advised");
    }
    check_reply(seen);
}

void AuxJudge::finish(Time end) {
    if (m_missed) check_reply(*m_missed);
    if (m_unanswered && !m_training.settings().asleep()) {
        m_observations.findings.require(Rule::aux_timeout, false, {m_unanswered->transaction.start}, [&] {
            return failure_text(*m_unanswered) +
                   (m_answered ? ", and nothing is answered after it"
                               : ", and nothing is ever answered; check the panel's supply, the wait for "
                                 "HPD and the AUX pair");
        });
    }
    finish_checkers(end);
    if (m_training.settings().unmodelled())
        m_observations.notes.emplace_back(
            "Training with 128b/132b coding is not modelled, and is not judged");
    m_observations.link = m_training.link();
    if (m_lanes == nullptr) check_room_for_mode(end);
}

/// Outside training, a driver rightly polls a panel that is off, and asks for registers that it lacks.
void AuxJudge::check_reply(const SeenAux& seen) {
    Findings& findings = m_observations.findings;
    const Place place{seen.transaction.start};
    const bool silent = seen.transaction.reply == AuxReply::none && !seen.failure.empty();
    if (m_training.training()) {
        findings.require(Rule::aux_timeout, seen.failure.empty(), place,
                         [&] { return failure_text(seen) + " during training"; });
    } else if (m_training.watch().should_be_up()) {
        findings.require(
            Rule::aux_timeout, !silent, place,
            [&] { return failure_text(seen) + " on a link that should be up"; },
            m_source == AuxSource::log ? "advised: a log does not show the supply" : "advised");
    } else if (!silent && m_unanswered && !m_answered) {
        m_observations.notes.push_back("The panel answers only after a while: " +
                                       failure_text(*m_unanswered));
    }
    if (seen.failure.empty()) {
        m_answered = true;
        m_unanswered.reset();
    } else if (!m_unanswered && (silent || !m_answered)) {
        m_unanswered = seen;
    }
}

/// AUX does not show the mode, so a link that is too narrow for the panel's usual one only warns.
void AuxJudge::check_room_for_mode(Time end) {
    const Limit* clock = m_panel.limit(Rule::clock_range);
    const std::optional<MeasuredLink>& link = m_observations.link;
    if (clock == nullptr || !clock->typ || !link) return;
    const Limit capacity{
        {}, {}, link->rate_bps * link->lanes * 0.8, "assumed: the panel's typical clock at 6 bits a colour"};
    m_observations.findings.check(Rule::edp_bandwidth, capacity, *clock->typ * 18, {end});
}

void require_a_training(const AuxJudge* judge, Findings& findings, Time end, std::string_view remedy) {
    if (findings.any(Severity::error) || (judge != nullptr && judge->training().attempted())) return;
    const std::optional<std::string> fault =
        judge == nullptr ? std::nullopt : judge->training().watch().open_fault();
    findings.require(Rule::training_failed, false, {end}, [&] {
        return fmt::format("there is no link training to judge{}; {}",
                           fault ? ", and in the last status " + *fault : "", remedy);
    });
}

}  // namespace panelsim
