// Benches for the eDP panel's plain C++ parts: one lane laid out by hand, and AUX as bytes.
#pragma once

#include <bitset>

#include "models/core/text.h"
#include "models/edp/aux_responder.h"
#include "models/panel/panel_file.h"

namespace panelsim {

using Bytes = std::vector<std::uint8_t>;

inline Bytes hex_bytes(const std::string& text) {
    Bytes bytes;
    for (const std::string& word : split_words(text)) bytes.push_back(std::stoi(word, nullptr, 16));
    return bytes;
}

/// One lane's symbols, before scrambling, laid out by hand. It shares the sink's tables, which the tests
/// above it and the third-party captures pin down.
class OneLane {
public:
    explicit OneLane(bool enhanced) : m_enhanced(enhanced) {}

    Scrambling scrambling = Scrambling::standard;
    std::uint8_t misc1 = 0;
    std::function<Bytes()> mvid_and_maud = [] { return Bytes{0x01, 0x00}; };
    /// Called in each frame's last blank line, after its header.
    std::function<void(int frame)> in_blanking = [](int) {};

    void control(Symbol code) { put(code); }
    void data(const Bytes& bytes) {
        for (const std::uint8_t byte : bytes)
            put(byte ^ scrambler_sequence(scrambling)[m_key % scrambler_period]);
    }
    void header(std::uint8_t vb_id, Symbol marker = symbol::bs) {
        m_line_start = m_codes.size();
        if (m_enhanced) {
            for (const Symbol code : {marker, symbol::bf, symbol::bf}) control(code);
        }
        control(marker);
        if (marker == symbol::sr) m_key = 0;
        const Bytes rest = mvid_and_maud();
        for (int copy = 0; copy < 4; ++copy) data({vb_id, rest[0], rest[1]});
    }
    void idle(int markers, std::size_t spacing) {
        data(Bytes(8));
        for (int marker = 0; marker < markers; ++marker) {
            header(0x09, marker == 0 ? symbol::sr : symbol::bs);
            data(Bytes(m_line_start + spacing - m_codes.size()));
        }
    }
    /// Ten-bit words that need be no symbols.
    void raw(std::uint64_t word, std::size_t count) { m_codes.insert(m_codes.end(), count, word); }
    void tps2(int repeats) {
        for (int i = 0; i < repeats; ++i)
            m_codes.insert(m_codes.end(),
                           {0x17c, 0x18b, 0x283, 0x18b, 0x2aa, 0x2aa, 0x2aa, 0x2aa, 0x2aa, 0x2aa});
    }
    /// K28.0, K28.5, K28.5, K28.0 and 248 scrambled zeros, over and over.
    void tps4(std::size_t symbols) {
        const std::size_t end = m_codes.size() + symbols;
        for (std::size_t at = 0; m_codes.size() < end; at = (at + 1) % 252) {
            at < 4 ? control(at % 3 == 0 ? symbol::sr : symbol::bs) : data({0});
            if (at == 3) m_key = 0;
        }
    }
    /// `bytes` are as they go on one lane, parity included; the rest of the 48 are zeros.
    void packet(Bytes bytes) {
        control(symbol::ss);
        bytes.resize(48);
        data(bytes);
        control(symbol::se);
    }
    const std::vector<std::uint64_t>& codes() const { return m_codes; }
    /// Dummy symbols, until `before` symbols short of the line's 200.
    void pad(std::size_t before = 0) { data(Bytes(m_line_start + 200 - before - m_codes.size())); }

    /// Frames of 4x2 pixels in 20x4, at a tenth of the symbol clock.
    void frames(int count, std::uint8_t misc0, const Bytes& line) {
        if (m_codes.empty()) data(Bytes(8));
        header(0x09, symbol::sr);
        pad();
        for (int frame = 0; frame < count; ++frame) {
            header(0x01);
            control(symbol::ss);
            control(symbol::ss);
            data(
                hex_bytes("00 00 01 00 14 00 04 00 02   00 00 01 00 04 00 01 00 01   00 00 01 00 04 00 02 00 "
                          "00   00 00 01 00 00 0a"));
            data({misc0, misc1, 0});
            control(symbol::se);
            pad();
            header(0x01);
            in_blanking(frame);
            pad();
            for (const std::uint8_t vb_id : {0x01, 0x00}) {
                header(vb_id);
                pad(line.size() + 1);
                control(symbol::be);
                data(line);
            }
        }
    }

    Observations receive(int bit_offset = 0) const {
        const Panel panel = load_panel("generic-edp");
        Observations observations;
        EdpMainLink link(panel, observations, StartUp::excused, nullptr);
        link.configure({1}, std::nullopt, {});
        EdpBurst burst{
            {}, Frequency{270e6}.duration_of(static_cast<std::int64_t>(m_codes.size())), m_codes, {}};
        for (std::size_t i = 1; i < m_codes.size(); ++i)
            burst.bits[i] = (m_codes[i] << 10 | m_codes[i - 1]) >> (10 - bit_offset) & 0x3ff;
        // What the unused lanes carry is no concern of the panel.
        for (std::uint64_t& word : burst.bits) word |= std::uint64_t{0x17c} << 20;
        link.receive(burst);
        link.finish({}, false);
        return observations;
    }

private:
    void put(Symbol value) {
        static const auto codes = [] {
            std::array<std::array<unsigned, symbol::value_mask + 1>, 2> table{};
            for (unsigned code = 0; code < decode_table().size(); ++code) {
                const Symbol entry = decode_table()[code];
                if ((entry >> symbol::illegal_when_negative_bit & 1) == 0)
                    table[0][entry & symbol::value_mask] = code;
                if ((entry >> symbol::illegal_when_positive_bit & 1) == 0)
                    table[1][entry & symbol::value_mask] = code;
            }
            return table;
        }();
        const unsigned code = codes[m_positive ? 1 : 0][value];
        m_codes.push_back(code);
        m_positive ^= std::bitset<10>(code).count() != 5;
        ++m_key;
    }

    bool m_enhanced;
    bool m_positive = false;
    std::size_t m_key = 0;
    std::size_t m_line_start = 0;
    std::vector<std::uint64_t> m_codes;
};

struct AuxBench {
    explicit AuxBench(const std::vector<Field>& fields = {}) : panel(load_panel("b156han07", fields)) {}

    Panel panel;
    Observations observations;
    EdpMainLink link{panel, observations, StartUp::judged, nullptr};
    DpcdRegisters registers{panel, link};
    AuxResponder responder{panel, registers, observations.findings};

    Bytes ask(const std::string& request) { return responder.answer(hex_bytes(request), {}, {}, true).reply; }
};

}  // namespace panelsim
