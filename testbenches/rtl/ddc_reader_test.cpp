// ddc_reader on the wires: a panel's ROM forgives a missing stop or a wrong acknowledge, and other slaves do
// not.
#include <Vddc_reader.h>
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <string>
#include <vector>

namespace panelsim {
namespace {

/// An EDID ROM that spells out what it sees: S and P, each byte written, and r for one read, with + or - for
/// the acknowledge.
class RomMock {
public:
    /// Returns whether it releases SDA.
    bool follow(bool scl, bool sda) {
        EXPECT_FALSE(scl != m_scl && sda != m_sda) << "both lines moved after " << heard;
        if (scl && m_scl && sda != m_sda) {
            heard += sda ? "P " : "S ";
            m_clocks = 0;
            m_address = -1;
            m_reading = false;
            if (sda) m_segment = 0;
        } else if (scl && !m_scl) {
            m_bits = m_bits << 1 | unsigned{sda};
            ++m_clocks;
        } else if (!scl && m_scl) {
            clock_fell();
        }
        m_scl = scl;
        m_sda = sda && m_release;
        return m_release;
    }

    std::vector<std::uint8_t> bytes;
    bool has_segments = true;
    std::string heard;

private:
    void clock_fell() {
        m_release = true;
        if (m_clocks == 8 && !m_reading) take(m_bits & 0xff);
        if (m_clocks == 9) {
            const bool acknowledged = (m_bits & 1) == 0;
            heard += m_reading ? "r" : fmt::format("{:02x}", m_bits >> 1 & 0xff);
            heard += acknowledged ? "+ " : "- ";
            m_clocks = 0;
            m_reading = acknowledged && m_address == 0xa1;
            if (m_reading) m_sending = bytes.at(256 * m_segment + m_offset++);
        }
        if (m_reading && m_clocks < 8) m_release = (m_sending >> (7 - m_clocks) & 1) != 0;
    }

    void take(std::uint8_t byte) {
        if (m_address == 0x60) m_segment = byte;
        if (m_address == 0xa0) m_offset = byte;
        if (m_address < 0) m_address = byte;
        m_release = bytes.empty() || (m_address == 0x60 && !has_segments);
    }

    bool m_scl = true, m_sda = true, m_release = true, m_reading = false;
    unsigned m_bits = 0;
    int m_clocks = 0, m_address = -1;
    std::uint8_t m_segment = 0, m_offset = 0, m_sending = 0;
};

std::vector<std::uint8_t> read_all(RomMock& rom) {
    VerilatedContext context;
    Vddc_reader rtl(&context);
    std::vector<std::uint8_t> read;
    bool released = true;
    for (int clock = 0; clock < 20000; ++clock) {
        rtl.rst_ni = clock > 0;
        for (const int level : {0, 1}) {
            rtl.clk_i = level;
            rtl.eval();
        }
        released = rom.follow(rtl.scl_o != 0, rtl.sda_o != 0 && released);
        rtl.sda_i = rtl.sda_o != 0 && released;
        if (rtl.valid_o != 0) read.push_back(rtl.data_o);
        if (clock == 0 || rtl.done_o != 0) {
            EXPECT_TRUE(rtl.scl_o && rtl.sda_o) << clock;
        }
    }
    EXPECT_TRUE(rtl.done_o);
    return read;
}

RomMock rom_of_four_blocks() {
    RomMock rom;
    for (int i = 0; i < 512; ++i) rom.bytes.push_back(i == 126 ? 3 : i * 7 + i / 128);
    return rom;
}

std::string block_from(const std::string& offset) {
    std::string text = "S a0+ " + offset + "+ S a1+ ";
    for (int i = 0; i < 127; ++i) text += "r+ ";
    return text + "r- P ";
}

TEST(DdcReaderRtl, ReadsEachBlockInATransferOfItsOwn) {
    RomMock rom = rom_of_four_blocks();
    EXPECT_EQ(read_all(rom), rom.bytes);
    EXPECT_EQ(rom.heard, block_from("00") + block_from("80") + "S 60+ 01+ " + block_from("00") +
                             "S 60+ 01+ " + block_from("80"));
}

TEST(DdcReaderRtl, StopsAtTheFirstNack) {
    RomMock none;
    EXPECT_TRUE(read_all(none).empty());
    EXPECT_EQ(none.heard, "S a0- P ");

    RomMock rom = rom_of_four_blocks();
    rom.has_segments = false;
    EXPECT_EQ(read_all(rom).size(), 256U);
    EXPECT_EQ(rom.heard, block_from("00") + block_from("80") + "S 60- P ");
}

}  // namespace
}  // namespace panelsim
