#include "sim/batch/sweep/margins.h"

#include <fmt/core.h>

#include "models/core/error.h"
#include "sim/batch/batch_progress.h"
#include "sim/batch/sweep/point_runner.h"

namespace panelsim {
namespace {

/// Probes are saved under their own settings, so searches for other rows can share a journal.
Identity margins_identity(const RunRequest& request, const BatchOptions& batch) {
    Identity identity;
    identity.add(fmt::format("margins {}", batch.shortcuts));
    identity.add_request(request);
    return identity;
}

/// One side of one row: first the search for errors, then for warnings among the values that pass.
struct Flank {
    const MarginRow& row;
    Side side;
    bool nominal_clean;
    EdgeSearch passing;
    std::optional<EdgeSearch> clean = {};  ///< only if warnings begin before errors do
    std::map<double, Outcome> probes = {};

    EdgeSearch& search() { return clean ? *clean : passing; }
    /// The next value to try, of either search.
    std::optional<double> next() {
        if (!passing.next() && !clean && nominal_clean) start_clean_search();
        return search().next();
    }
    void record(double value, const Outcome& outcome) {
        probes[value] = outcome;
        search().record(clean ? outcome.clean() : outcome.verdict == Verdict::pass);
    }

    /// The probes made so far bracket the nearest warning, so one step reaches it and the rest is bisection.
    void start_clean_search() {
        std::vector<std::pair<double, Outcome>> outward(probes.begin(), probes.end());
        if (side == Side::low) std::reverse(outward.begin(), outward.end());
        const auto first =
            std::find_if(outward.begin(), outward.end(), [](auto& probe) { return !probe.second.clean(); });
        if (first == outward.end() || first->second.verdict != Verdict::pass) return;
        const double from = first == outward.begin() ? row.range.nominal : std::prev(first)->first;
        const double step = std::abs(first->first - from) + row.range.resolution;
        clean.emplace(SearchRange{from, row.range.resolution, first->first, first->first, step, step,
                                  row.range.landmarks},
                      side);
    }
};

class MarginSearch {
public:
    MarginSearch(const RunConfig& config, const BatchOptions& batch, const Identity& identity)
        : m_config(config),
          m_batch(batch),
          m_runner(batch, identity, {"margins", identity.text(), {}, 0, batch.command, Json::object()}),
          m_tape(make_tape(config.panel.link)) {}

    /// The whole report of a run with no setting moved.
    Report run_nominal(bool power_cycle) {
        const std::string job = power_cycle ? "nominal power cycle" : "nominal";
        RunRequest request = m_config.request;
        request.power_cycle |= power_cycle;
        if (!m_runner.is_done(job)) m_runner.add(job, request, m_tape, [] {}, PointRunner::Detail::report);
        while (m_runner.busy()) m_runner.step();
        const Outcome outcome = m_runner.outcome(job);
        if (outcome.verdict == Verdict::invalid) throw InputError(outcome.message);
        if (outcome.verdict == Verdict::crash) throw std::runtime_error("the nominal run " + outcome.message);
        return m_runner.report(job);
    }

    /// `plain` and `cycled` are the nominal runs of the ordinary rows and of the power rows.
    std::vector<Margin> find_margins(const std::vector<MarginRow>& rows, const Report& plain,
                                     const Report& cycled) {
        std::vector<Flank> flanks;
        for (const MarginRow& row : rows) {
            for (const Side side : {Side::low, Side::high})
                flanks.push_back(
                    {row, side, (row.is_power() ? cycled : plain).findings.empty(), {row.range, side}});
        }
        BatchProgress progress("edges", flanks.size());
        for (Flank& flank : flanks) advance(flank);
        while (m_runner.busy()) {
            m_runner.step();
            progress.show(m_flanks_done, fmt::format("{} runs", m_runner.results().size()));
        }
        std::vector<Margin> margins;
        for (std::size_t index = 0; index < flanks.size(); index += 2)
            margins.push_back(margin_of(flanks[index], flanks[index + 1]));
        return margins;
    }

private:
    RunRequest request_at(const MarginRow& row, double value) const {
        RunRequest request = m_config.request;
        request.settings.insert(request.settings.end(), row.held.begin(), row.held.end());
        request.set(row.key, spell_quantity(value, row.unit));
        return request;
    }

    /// Takes saved probes as far as they go, and starts the next one.
    void advance(Flank& flank) {
        while (const std::optional<double> value = flank.next()) {
            const std::string job = flank.row.key + "=" + spell_quantity(*value, flank.row.unit);
            if (m_runner.is_done(job)) {
                flank.record(*value, m_runner.outcome(job));
                continue;
            }
            if (m_tape && m_tape->is_spent()) m_tape = make_tape(m_config.panel.link);
            m_runner.add(
                job, request_at(flank.row, *value),
                leaves_bits_alone(flank.row.key, m_config.panel.link, m_batch.source) ? m_tape : nullptr,
                [this, &flank, value, job] {
                    flank.record(*value, m_runner.outcome(job));
                    advance(flank);
                });
            return;
        }
        ++m_flanks_done;
    }

    MarginEdge edge_of(const Flank& flank, const EdgeSearch& search) const {
        const auto command_at = [&](double value) { return repeat_command(request_at(flank.row, value)); };
        MarginEdge edge{tidied(search.last_pass()), command_at(search.last_pass()), {}, {}};
        if (const std::optional<double> beyond = search.first_failure()) {
            edge.beyond = {tidied(*beyond), flank.probes.at(*beyond)};
            edge.beyond_command = command_at(*beyond);
        }
        return edge;
    }

    Margin margin_of(const Flank& low, const Flank& high) const {
        const MarginRow& row = low.row;
        const MarginSpan passing{edge_of(low, low.passing), edge_of(high, high.passing)};
        Margin margin{row.key, row.unit, tidied(row.range.nominal), row.range.resolution, row.held, passing,
                      {},      {}};
        if (low.nominal_clean)
            margin.clean = {edge_of(low, low.clean.value_or(low.passing)),
                            edge_of(high, high.clean.value_or(high.passing))};
        for (const Flank* flank : {&low, &high}) {
            for (const auto& [value, outcome] : flank->probes)
                margin.probes.push_back({tidied(value), outcome});
        }
        return margin;
    }

    const RunConfig& m_config;
    const BatchOptions& m_batch;
    PointRunner m_runner;
    std::shared_ptr<Tape> m_tape;
    std::size_t m_flanks_done = 0;
};

std::optional<TrainedLink> trained_link(const Report& report) {
    if (!report.link) return std::nullopt;
    return TrainedLink{report.link->rate_bps, report.link->lanes};
}

}  // namespace

MarginsReport run_margins(const RunConfig& config, const RowChoice& choice, const BatchOptions& batch) {
    MarginSearch search(config, batch, margins_identity(config.request, batch));
    const Report plain = search.run_nominal(false);
    Report nominal = plain;
    const std::vector<MarginRow> rows = margin_rows(config, choice, trained_link(nominal));
    const bool any_power = std::any_of(rows.begin(), rows.end(), [](auto& row) { return row.is_power(); });
    if (nominal.verdict == Verdict::pass && any_power && !config.power_cycle)
        nominal = search.run_nominal(true);
    return {
        batch.command, nominal,
        nominal.verdict == Verdict::pass ? search.find_margins(rows, plain, nominal) : std::vector<Margin>{}};
}

}  // namespace panelsim
