#include "models/rules/limit.h"

#include "models/core/text.h"

namespace panelsim {

Severity severity_of(const std::string& origin) {
    const std::string text = lower(origin);
    const bool soft =
        starts_with(text, "assumed") || starts_with(text, "unconfirmed") || starts_with(text, "advised");
    return soft ? Severity::warning : Severity::error;
}

std::string describe_limit(const Limit& limit, Unit unit) {
    const auto text = [&](const std::optional<double>& value) { return format_quantity(*value, unit); };
    if (limit.min && limit.min == limit.max) return text(limit.min);
    if (limit.min && limit.max) return text(limit.min) + " to " + text(limit.max);
    if (limit.min) return "at least " + text(limit.min);
    if (limit.max) return "at most " + text(limit.max);
    return limit.typ ? "typically " + text(limit.typ) : "no limit";
}

}  // namespace panelsim
