// Every point of a sweep.
#pragma once

#include "sim/batch/sweep/sweep_axis.h"
#include "sim/io/json.h"
#include "sim/source/source.h"

namespace panelsim {

struct SweepPlan : SweepGrid {
    std::string panel_name;
    LinkType link = LinkType::lvds;  ///< decides only what the points share
    RunRequest base;

    RunRequest request(std::size_t point) const;
};

/// Throws InputError for what is a mistake rather than an impossible corner: a sweep without any valid
/// point, or a word that is valid at none.
void validate_sweep(const SweepPlan& plan, const Source& source);

/// For a journal's header.
Json sweep_plan_json(const SweepPlan& plan, const Source& source);
SweepPlan sweep_plan_from(const Json& json, const Source& source);

}  // namespace panelsim
