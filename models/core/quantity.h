// Numbers with units, as settings, panel files and reports spell them. Values are in SI base units.
#pragma once

#include <string>
#include <string_view>

#include "models/core/units.h"

namespace panelsim {

enum class Unit {
    count,   ///< a whole number
    number,  ///< any real number
    second,
    hertz,
    bit_rate,
    volt,
    ampere,
    ratio,  ///< written in percent, held as a fraction
    ppm,
    decibel,
};

/// Reads `69.3MHz`, `250 ps` or `0.5%`. Throws InputError with the right spelling for a missing or wrong unit
/// and for a decimal comma. Zero needs no unit.
double parse_quantity(std::string_view text, Unit unit);

/// For reading: `69.3 MHz`, to `digits` significant digits.
std::string format_quantity(double value, Unit unit, int digits = 7);
/// For commands and files: `69.3MHz`, with enough digits for parse_quantity to give the value back.
std::string spell_quantity(double value, Unit unit);
std::string format_time(Time time);

/// The name of a unit in JSON: `s`, `Hz`, `bit/s`, `V`, `A`, `ratio`, `ppm`, `dB`, `count` or `number`.
std::string_view unit_name(Unit unit);
Unit unit_named(std::string_view name);

}  // namespace panelsim
