// 8b/10b decoding and descrambling.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

namespace panelsim {

/// A decoded symbol: its byte, and the flags below.
using Symbol = std::uint16_t;
/// One symbol time: lane n's Symbol in bits [16n+15:16n].
using SymbolSet = std::uint64_t;

constexpr SymbolSet each_lane = 0x0001000100010001;
constexpr Symbol lane_symbol(SymbolSet set, int lane) { return static_cast<Symbol>(set >> 16 * lane); }

namespace symbol {

constexpr Symbol control = 1 << 8;
constexpr Symbol damaged = 1 << 9;  ///< no such code, or the wrong disparity
constexpr Symbol value_mask = 0x1ff;

constexpr Symbol bs = control | 0xbc;
constexpr Symbol be = control | 0xfb;
constexpr Symbol fs = control | 0xfe;
constexpr Symbol fe = control | 0xf7;
constexpr Symbol ss = control | 0x5c;
constexpr Symbol se = control | 0xfd;
constexpr Symbol sr = control | 0x1c;
constexpr Symbol bf = control | 0x7c;
constexpr Symbol cp = control | 0x3c;

// Only in decode_table: what the code asks of the running disparity, and does to it.
constexpr int illegal_when_negative_bit = 10;
constexpr int illegal_when_positive_bit = 11;
constexpr int keeps_disparity_bit = 12;
constexpr int leaves_positive_bit = 13;

}  // namespace symbol

/// For each ten-bit code, bit 0 first on the wire.
const std::array<Symbol, 1024>& decode_table();
/// `BS`, `FE`, ...; empty for a data symbol or a K-code that DisplayPort does not use.
std::string_view control_name(Symbol value);

enum class Scrambling { standard, assr, off };

/// The bytes that scramble successive symbols after an SR. The sequence then repeats.
const std::vector<std::uint8_t>& scrambler_sequence(Scrambling scrambling);
constexpr std::size_t scrambler_period = 65535;

}  // namespace panelsim
