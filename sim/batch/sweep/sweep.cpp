#include "sim/batch/sweep/sweep.h"

#include <fmt/core.h>

#include "sim/batch/batch_progress.h"
#include "sim/batch/sweep/point_runner.h"
#include "sim/report/report_json.h"

namespace panelsim {
namespace {

/// An order in which the points that can share a tape come together, so that one tape at a time will do.
class TapeOrder {
public:
    TapeOrder(const SweepPlan& plan, const Source& source)
        : m_loops{{plan.seeds, 1}}, m_group_size(plan.seeds) {
        for (const bool shared : {true, false}) {
            for (std::size_t axis = plan.axes.size(); axis-- > 0;) {
                if (leaves_bits_alone(plan.axes[axis].key, plan.link, source) != shared) continue;
                m_loops.push_back({plan.axes[axis].texts.size(), plan.stride(axis)});
                if (shared) m_group_size *= m_loops.back().size;
            }
        }
    }

    std::size_t group_size() const { return m_group_size; }
    std::size_t point(std::size_t turn) const {
        std::size_t point = 0;
        for (const Loop& loop : m_loops) {
            point += turn % loop.size * loop.stride;
            turn /= loop.size;
        }
        return point;
    }

private:
    struct Loop {
        std::size_t size;
        std::size_t stride;
    };

    std::vector<Loop> m_loops;  ///< the innermost first
    std::size_t m_group_size;
};

}  // namespace

Identity sweep_identity(const SweepPlan& plan, const BatchOptions& batch) {
    Identity identity;
    // The shortcuts change no verdict, but they do cut the list of rules short.
    identity.add(fmt::format("sweep {} {}", plan.seeds, batch.shortcuts));
    identity.add_request(plan.base);
    for (const SweepAxis& axis : plan.axes) {
        identity.add("axis");
        for (const std::string& text : axis.texts) identity.add_setting({axis.key, text, ""});
    }
    return identity;
}

SweepReport run_sweep(const SweepPlan& plan, const BatchOptions& batch) {
    const Identity identity = sweep_identity(plan, batch);
    const std::size_t points = plan.points();
    PointRunner runner(
        batch, identity,
        {"sweep", identity.text(), batch.shard, points, batch.command, sweep_plan_json(plan, batch.source)});
    const auto is_owed = [&](std::size_t point) {
        return batch.shard.has(point) && !runner.is_done(std::to_string(point));
    };
    const std::size_t total = batch.shard.share_of(points);
    std::size_t done = total;
    for (std::size_t point = 0; point < points; ++point) done -= is_owed(point) ? 1 : 0;
    const std::size_t resumed = done;

    BatchProgress progress("points", total, resumed);
    const auto step = [&] {
        runner.step();
        progress.show(done);
    };
    const TapeOrder order(plan, batch.source);
    std::shared_ptr<Tape> tape;
    for (std::size_t turn = 0; turn < points; ++turn) {
        if (turn % order.group_size() == 0 || (tape && tape->is_spent())) tape.reset();
        const std::size_t point = order.point(turn);
        if (!is_owed(point)) continue;
        if (!tape && order.group_size() > 1) tape = make_tape(plan.link);
        runner.add(std::to_string(point), plan.request(point), tape, [&] { ++done; });
        while (!runner.has_room()) step();
    }
    while (runner.busy()) step();

    SweepReport report = make_sweep_report(plan, batch.shard, runner.results());
    report.command = batch.command;
    report.resumed = resumed;
    report.credit = batch.source.credit;
    return report;
}

SweepReport make_sweep_report(const SweepPlan& plan, const Shard& shard, const SavedResults& results) {
    SweepReport report;
    report.panel = plan.panel_name;
    report.grid = {plan.axes, plan.seeds};
    for (std::size_t point = shard.number - 1; point < plan.points(); point += shard.count) {
        const RunRequest request = plan.request(point);
        report.points.push_back({point, request.seed, outcome_from(results.at(std::to_string(point)).result),
                                 repeat_command(request)});
    }
    if (!shard.whole()) report.shard = shard.text();
    return report;
}

}  // namespace panelsim
