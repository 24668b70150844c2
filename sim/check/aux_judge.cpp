#include "sim/check/aux_judge.h"

#include <fmt/core.h>

#include "models/edp/aux_text.h"

namespace panelsim {
namespace {

std::string line_text(const SeenAux& seen) {
    return seen.line == 0 ? "" : fmt::format("line {}: ", seen.line);
}

std::string failure_text(const SeenAux& seen) {
    return fmt::format("{}'{}' {}", line_text(seen), describe_request(seen.transaction), seen.failure);
}

}  // namespace

AuxJudge::AuxJudge(const Judging& judging, Observations& observations, AuxSource source, EdpMainLink* link)
    : m_panel(judging.panel),
      m_observations(observations),
      m_source(source),
      m_link(link),
      m_training(judging.known_capabilities(), observations, link),
      m_defers(observations.findings) {}

/// Every transaction of every kind of capture reaches the models here.
void AuxJudge::hand_to_checkers(const AuxTransaction& transaction, const AuxContext& context) {
    if (transaction.reply != AuxReply::none) {
        m_defers.take_request(transaction);
        m_defers.take_reply(transaction);
    }
    m_training.transaction(transaction, context);
}

void AuxJudge::finish_checkers(Time end) {
    m_defers.finish(end, true);
    m_training.finish(end);
}

void AuxJudge::take(const SeenAux& seen) {
    const AuxTransaction& transaction = seen.transaction;
    if (m_observations.aux_log.size() < max_logged_events) m_observations.aux_log.push_back(transaction);
    check_reply(seen);
    if (m_source == AuxSource::recording || transaction.command == AuxCommand::native_write) {
        const std::string fault = read_only_fault(transaction);
        m_observations.findings.require(Rule::aux_request, fault.empty(), {transaction.start},
                                        [&] { return line_text(seen) + fault; });
    }
    if (!seen.probe)
        hand_to_checkers(transaction, {seen.timed, m_link != nullptr && m_link->source_sends_video()});
}

void AuxJudge::finish(Time end) {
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
    if (m_link == nullptr) check_room_for_mode(end);
}

/// Outside training, a driver rightly polls a panel that is off, and asks for registers that it lacks.
void AuxJudge::check_reply(const SeenAux& seen) {
    Findings& findings = m_observations.findings;
    const Place place{seen.transaction.start};
    const bool silent = seen.transaction.reply == AuxReply::none;
    if (m_training.training()) {
        findings.require(Rule::aux_timeout, seen.failure.empty(), place,
                         [&] { return failure_text(seen) + " during training"; });
    } else if (m_training.watch().should_be_up()) {
        findings.require(
            Rule::aux_timeout, !silent, place,
            [&] { return failure_text(seen) + " on a link that should be up"; },
            "advised: a log does not show the supply");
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
    if (findings.any(Severity::error)) return;
    const std::optional<std::string> fault =
        judge == nullptr ? std::nullopt : judge->training().watch().open_fault();
    findings.require(Rule::training_failed, false, {end}, [&] {
        return fmt::format("there is no link training to judge{}; {}",
                           fault ? ", and in the last status " + *fault : "", remedy);
    });
}

}  // namespace panelsim
