#include "models/core/quantity.h"
#include "testbenches/fuzz/fuzz_target.h"

void panelsim::fuzz(const std::string& input) {
    if (input.empty()) return;
    const auto unit =
        static_cast<Unit>(static_cast<unsigned char>(input[0]) % (static_cast<int>(Unit::decibel) + 1));
    const double value = parse_quantity(input.substr(1), unit);
    require(std::isfinite(value) && !format_quantity(value, unit).empty());
    // Near the ends of the range another prefix may take the number out of it.
    if (std::abs(value) > 1e20 || std::abs(value) < 1e-20) return;
    try {
        require(parse_quantity(spell_quantity(value, unit), unit) == value);
    } catch (const InputError&) {
        require(false);
    }
}
