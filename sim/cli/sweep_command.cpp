#include <fmt/core.h>

#include "models/core/error.h"
#include "sim/batch/sweep/sweep.h"
#include "sim/cli/batch_cli.h"
#include "sim/cli/shared_options.h"
#include "sim/import/panel_source.h"
#include "sim/io/interrupt.h"

namespace panelsim {

int sweep_command(const Invocation& invocation) {
    CommandLine line(
        "sweep [SCENARIO.toml] [--panel PANEL] --vary KEY=VALUES... [options]",
        "Simulates every combination of the varied settings, and draws a shmoo. Results are saved as they "
        "come, and the same command resumes. The exit status is 0 when the sweep is complete, even if points "
        "fail, and 3 if one crashed or timed out.",
        {"sweep --panel b116xw03 --vary channel.skew.0=-1ns:1ns:100ps --vary "
         "video.pixel_clock=63MHz:83MHz:1MHz",
         "sweep --panel b116xw03 --vary channel.jitter=600ps:800ps:20ps --seeds 10",
         "sweep --panel b156han07 --vary edp.lanes=1,2,4 --vary channel.loss=0dB:24dB:4dB"});
    line.values("vary", "KEY=VALUES", "a range FROM:TO:STEP, which includes TO, or a list A,B,C or 'A;B;C'")
        .value("seeds", "N", "repeat each point with N seeds, from --seed on (default 1)");
    add_request_options(line);
    add_batch_options(line);
    add_search_options(line);
    add_shard_options(line);
    add_common_options(line);
    line.parse(invocation.arguments, 0, 1);
    if (!line.has("vary") && !line.has("seeds"))
        throw InputError("nothing is varied; add --vary KEY=FROM:TO:STEP or --vary KEY=A,B,C");

    SweepPlan plan;
    plan.seeds = line.number("seeds", 1, most_sweep_points).value_or(1);
    plan.axes = parse_axes(line.texts("vary"), plan.seeds);
    std::string name;
    plan.base = read_request(line, invocation.source, name);
    const BatchOptions batch = read_batch_options(line, invocation, "sweep-" + name);
    validate_sweep(plan, invocation.source);
    const Panel panel = load_any_panel(plan.base.panel).panel;
    plan.panel_name = panel.name;
    plan.link = panel.link;
    if (line.has("print-id")) {
        fmt::print("{}\n", sweep_identity(plan, batch).text());
        return 0;
    }
    const BatchOutput output(line, "sweep", batch.report_folder());
    catch_interrupts();
    return output.conclude(run_sweep(plan, batch));
}

}  // namespace panelsim
