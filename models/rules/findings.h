// What the checkers found, and how often each rule was evaluated.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "models/rules/limit.h"
#include "models/rules/rule.h"

namespace panelsim {

struct Place {
    Time time{};
    std::optional<int> frame = {};
    std::optional<int> line = {};
};

/// The first breach of a rule at one severity; later ones only raise `count`.
struct Finding {
    Rule rule{};
    Severity severity = Severity::error;
    Place place;
    std::string message;
    Limit limit;
    std::optional<double> measured = {};
    std::uint64_t count = 1;
};

struct RuleRecord {
    std::uint64_t evaluated = 0;
    std::optional<double> lowest;
    std::optional<double> highest;
    std::optional<Limit> limit;
};

class Findings {
public:
    Findings();

    void evaluated(Rule rule, std::uint64_t times = 1) {
        m_records[static_cast<std::size_t>(rule)].evaluated += times;
    }
    /// Notes a value for the report's table of measurements, without judging it.
    void observed(Rule rule, const Limit& limit, double value);

    /// Holds `value` against `limit`, allowing `uncertainty` for the measurement. `hint` is added to the
    /// message. Returns false when the value is outside the range; a distant typical value only warns.
    bool check(Rule rule, const Limit& limit, double value, const Place& place, double uncertainty = 0,
               std::string_view hint = {});

    /// One evaluation of a yes-or-no rule. `message` is called only for the first breach.
    template <typename Message>
    bool require(Rule rule, bool holds, const Place& place, const Message& message,
                 const char* origin = "protocol") {
        evaluated(rule);
        if (!holds) breach(rule, place, message, origin);
        return holds;
    }

    template <typename Message>
    void breach(Rule rule, const Place& place, const Message& message, const char* origin = "protocol") {
        const Severity severity = severity_of(origin);
        if (!repeat(rule, severity)) add({rule, severity, place, message(), {{}, {}, {}, origin}});
    }

    /// Counts a breach if its kind is already known, so that the caller need not build a finding.
    bool repeat(Rule rule, Severity severity, std::uint64_t times = 1);
    void add(Finding finding);
    void merge(const Findings& other);
    void clear();

    /// In the order found.
    const std::vector<Finding>& list() const { return m_findings; }
    const RuleRecord& record(Rule rule) const { return m_records[static_cast<std::size_t>(rule)]; }
    const Finding* find(Rule rule) const;
    bool any(Severity severity) const;

    /// Called for each new kind of finding.
    std::function<void(const Finding&)> on_new;

private:
    std::vector<Finding> m_findings;
    std::vector<RuleRecord> m_records;
};

}  // namespace panelsim
