#include "models/edp/symbols.h"

#include <bitset>

namespace panelsim {
namespace {

// Sub-blocks as sent at negative running disparity, first bit leftmost (abcdei and fghj).
constexpr std::array<unsigned, 32> six_bit_blocks{
    0b100111, 0b011101, 0b101101, 0b110001, 0b110101, 0b101001, 0b011001, 0b111000,
    0b111001, 0b100101, 0b010101, 0b110100, 0b001101, 0b101100, 0b011100, 0b010111,
    0b011011, 0b100011, 0b010011, 0b110010, 0b001011, 0b101010, 0b011010, 0b111010,
    0b110011, 0b100110, 0b010110, 0b110110, 0b001110, 0b101110, 0b011110, 0b101011};
constexpr std::array<unsigned, 8> four_bit_blocks{0b1011, 0b1001, 0b0101, 0b1100,
                                                  0b1101, 0b1010, 0b0110, 0b1110};
constexpr unsigned k28_block = 0b001111;
constexpr unsigned alternate_seven = 0b0111;

int ones(unsigned bits) { return static_cast<int>(std::bitset<10>(bits).count()); }

/// The code of a symbol, first bit leftmost.
unsigned code_of(Symbol value, bool positive) {
    const bool control = (value & symbol::control) != 0;
    if (control && positive) return ~code_of(value, false) & 0x3ff;
    const unsigned x = value & 31;
    const unsigned y = value >> 5 & 7;
    unsigned six = control && x == 28 ? k28_block : six_bit_blocks[x];
    if (positive && (ones(six) != 3 || x == 7)) six ^= 0x3f;
    if (ones(six) != 3) positive = !positive;
    const bool would_run = positive ? x == 11 || x == 13 || x == 14 : x == 17 || x == 18 || x == 20;
    unsigned four = y == 7 && (control || would_run) ? alternate_seven : four_bit_blocks[y];
    if (positive && (ones(four) != 2 || y == 3)) four ^= 0xf;
    return six << 4 | four;
}

unsigned first_bit_lowest(unsigned code) {
    unsigned result = 0;
    for (int bit = 0; bit < 10; ++bit) result |= (code >> bit & 1) << (9 - bit);
    return result;
}

std::array<Symbol, 1024> build_decode_table() {
    constexpr Symbol illegal =
        1 << symbol::illegal_when_negative_bit | 1 << symbol::illegal_when_positive_bit;
    std::array<Symbol, 1024> table{};
    for (unsigned code = 0; code < table.size(); ++code) {
        table[code] = illegal | (ones(code) == 5) << symbol::keeps_disparity_bit |
                      (ones(code) > 5) << symbol::leaves_positive_bit;
    }
    for (Symbol value = 0; value <= symbol::value_mask; ++value) {
        const unsigned x = value & 31;
        const bool is_k_code = x == 28 || (value >= 0x1e0 && (x == 23 || x == 27 || x == 29 || x == 30));
        if ((value & symbol::control) != 0 && !is_k_code) continue;
        for (const bool positive : {false, true}) {
            Symbol& entry = table[first_bit_lowest(code_of(value, positive))];
            entry = (entry | value) & ~(1 << (positive ? symbol::illegal_when_positive_bit
                                                       : symbol::illegal_when_negative_bit));
        }
    }
    // A balanced code that is legal at only one disparity reveals it, so that one error stays one error.
    for (Symbol& entry : table) {
        const Symbol forbidden = entry & illegal;
        if ((entry >> symbol::keeps_disparity_bit & 1) == 0 || forbidden == 0 || forbidden == illegal)
            continue;
        entry ^= 1 << symbol::keeps_disparity_bit;
        entry |= (forbidden >> symbol::illegal_when_negative_bit & 1) << symbol::leaves_positive_bit;
    }
    return table;
}

std::vector<std::uint8_t> sequence_from(unsigned state) {
    std::vector<std::uint8_t> bytes(scrambler_period);
    for (std::uint8_t& byte : bytes) {
        for (int bit = 0; bit < 8; ++bit) {
            const unsigned out = state >> 15 & 1;
            byte |= out << bit;
            state = state << 1 ^ out * 0x0039;
        }
    }
    return bytes;
}

}  // namespace

const std::array<Symbol, 1024>& decode_table() {
    static const std::array<Symbol, 1024> table = build_decode_table();
    return table;
}

std::string_view control_name(Symbol value) {
    using namespace symbol;
    constexpr std::array<std::pair<Symbol, std::string_view>, 9> names{{{bs, "BS"},
                                                                        {be, "BE"},
                                                                        {fs, "FS"},
                                                                        {fe, "FE"},
                                                                        {ss, "SS"},
                                                                        {se, "SE"},
                                                                        {sr, "SR"},
                                                                        {bf, "BF"},
                                                                        {cp, "CP"}}};
    for (const auto& [code, name] : names) {
        if (code == (value & value_mask)) return name;
    }
    return {};
}

const std::vector<std::uint8_t>& scrambler_sequence(Scrambling scrambling) {
    static const std::array sequences{sequence_from(0xffff), sequence_from(0xfffe), sequence_from(0)};
    return sequences.at(static_cast<std::size_t>(scrambling));
}

}  // namespace panelsim
