#include "sim/check/judging.h"

namespace panelsim {

DpcdCapabilities Judging::known_capabilities() const {
    DpcdCapabilities known = stated_capabilities(panel.edp);
    if (!panel.generic) return known;
    const auto keep_if_set = [&](auto& capability, const std::string& name) {
        if (request.run.given("panel.edp." + name).empty() && request.run.given("panel.edp.dpcd").empty())
            capability.reset();
    };
    keep_if_set(known.max_rate_bps, "max_rate");
    keep_if_set(known.rate_table_bps, "rates");
    keep_if_set(known.lanes, "lanes");
    keep_if_set(known.training_wait, "training_wait");
    for (const CapabilityFlag& flag : capability_flags()) {
        if (flag.field != nullptr) keep_if_set(known.*flag.offered, flag.field);
    }
    return known;
}

}  // namespace panelsim
