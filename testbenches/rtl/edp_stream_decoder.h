// A small DisplayPort main-link decoder for the RTL tests. It shares nothing with the RTL or the panel.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

namespace panelsim::edp_rtl_test {

constexpr int kControl = 0x100;
constexpr int kBs = 0x1bc, kBe = 0x1fb, kFs = 0x1fe, kFe = 0x1f7;
constexpr int kSs = 0x15c, kSe = 0x1fd, kSr = 0x11c, kBf = 0x17c;

// One lane's 8b/10b decoder. It throws on a bad code or a disparity error.
class LaneDecoder {
public:
    int decode(unsigned code) {
        static const auto table = buildTable();
        if (table[positive_][code] < 0 && !disparity_known_) positive_ = !positive_;
        const int symbol = table[positive_][code];
        if (symbol < 0) throw std::runtime_error("bad code or disparity: " + std::to_string(code));
        if (__builtin_popcount(code) != 5) {
            positive_ = !positive_;
            disparity_known_ = true;
        }
        return symbol;
    }

private:
    using Table = std::array<std::array<int, 1024>, 2>;

    // Each entry gives the form at negative disparity, then the one at positive disparity.
    static Table buildTable() {
        static constexpr const char* kSix[32][2] = {
            {"100111", "011000"}, {"011101", "100010"}, {"101101", "010010"}, {"110001", "110001"},
            {"110101", "001010"}, {"101001", "101001"}, {"011001", "011001"}, {"111000", "000111"},
            {"111001", "000110"}, {"100101", "100101"}, {"010101", "010101"}, {"110100", "110100"},
            {"001101", "001101"}, {"101100", "101100"}, {"011100", "011100"}, {"010111", "101000"},
            {"011011", "100100"}, {"100011", "100011"}, {"010011", "010011"}, {"110010", "110010"},
            {"001011", "001011"}, {"101010", "101010"}, {"011010", "011010"}, {"111010", "000101"},
            {"110011", "001100"}, {"100110", "100110"}, {"010110", "010110"}, {"110110", "001001"},
            {"001110", "001110"}, {"101110", "010001"}, {"011110", "100001"}, {"101011", "010100"}};
        static constexpr const char* kFour[8][2] = {{"1011", "0100"}, {"1001", "1001"}, {"0101", "0101"},
                                                    {"1100", "0011"}, {"1101", "0010"}, {"1010", "1010"},
                                                    {"0110", "0110"}, {"1110", "0001"}};
        static constexpr int kControls[8][3] = {{kBs, 0x17c, 0x283}, {kBe, 0x05b, 0x3a4}, {kFs, 0x05e, 0x3a1},
                                                {kFe, 0x057, 0x3a8}, {kSs, 0x2bc, 0x143}, {kSe, 0x05d, 0x3a2},
                                                {kSr, 0x0bc, 0x343}, {kBf, 0x33c, 0x0c3}};
        Table table;
        for (int before = 0; before < 2; ++before) {
            table[before].fill(-1);
            for (const auto& control : kControls) table[before][control[1 + before]] = control[0];
            for (int byte = 0; byte < 256; ++byte) {
                std::string bits = kSix[byte & 31][before];
                const int middle = before ^ (std::count(bits.begin(), bits.end(), '1') != 3);
                bits += kFour[byte >> 5][middle];
                if (bits.substr(4) == "111110") bits.replace(6, 4, "0111");
                if (bits.substr(4) == "000001") bits.replace(6, 4, "1000");
                unsigned code = 0;
                for (int i = 0; i < 10; ++i) code |= unsigned(bits[i] == '1') << i;
                table[before][code] = byte;
            }
        }
        return table;
    }

    bool positive_ = false;
    bool disparity_known_ = false;
};

// A marker, its header, and all that comes before the next marker.
struct StreamLine {
    size_t time = 0;
    bool reset = false;  // the marker was an SR
    int vbid = 0, mvid = 0;
    bool has_pixels = false;
    std::array<std::vector<uint8_t>, 4> bytes, msa;
    std::vector<std::array<std::vector<uint8_t>, 4>> packets;  // as they are on the lanes
    std::vector<int> tu_data, tu_size;                         // of the units that end in FE
};

struct StreamFormat {
    int lanes = 4;
    bool enhanced = true, assr = false, scrambled = true, skewed = true;
};

// Turns captured symbols_o words into lines, from the first SR. It throws on any framing error.
class StreamDecoder {
public:
    StreamDecoder(const std::vector<uint64_t>& words, const StreamFormat& format) : format_(format) {
        std::array<LaneDecoder, 4> decoders;
        unsigned lfsr = 0;
        for (size_t t = 0; t + 6 < words.size(); ++t) {
            const unsigned first = words[t] & 0x3ff;
            if (symbols_.empty() && first != 0x0bc && first != 0x343) continue;
            require(words[t] >> (10 * format.lanes) == 0, "an unused lane is driven");
            int key = 0;
            for (int bit = 0; bit < 8; ++bit) {
                key |= (lfsr >> 15 & 1) << bit;
                lfsr = (lfsr << 1 ^ (lfsr & 0x8000 ? 0x39 : 0)) & 0xffff;
            }
            std::array<int, 4> row{};
            for (int n = 0; n < format.lanes; ++n) {
                row[n] = decoders[n].decode(words[t + (format.skewed ? 2 * n : 0)] >> (10 * n) & 0x3ff);
                require(row[n] == row[0] || (row[n] | row[0]) < kControl, "lanes differ in a control symbol");
                if (row[n] < kControl && format.scrambled) row[n] ^= key;
            }
            if (row[0] == kSr) lfsr = format.assr ? 0xfffe : 0xffff;
            symbols_.push_back(row);
        }
    }

    // The last line, which the end of the capture cuts off, is left out.
    std::vector<StreamLine> lines() {
        std::vector<StreamLine> result;
        try {
            for (at_ = 0;;) result.push_back(line());
        } catch (const std::out_of_range&) {
        }
        return result;
    }

private:
    void require(bool ok, const char* what) const {
        if (!ok) throw std::runtime_error(what + (" at symbol " + std::to_string(at_)));
    }
    int peek() const { return symbols_.at(at_)[0]; }
    int take() { return symbols_.at(at_++)[0]; }
    bool atMarker() const { return peek() == kBs || peek() == kSr; }
    void skipDummies() {
        while (peek() == 0) ++at_;
    }
    int takeData(std::array<std::vector<uint8_t>, 4>& lanes) {
        int count = 0;
        for (; peek() < kControl; ++at_, ++count) {
            for (int n = 0; n < format_.lanes; ++n) lanes[n].push_back(uint8_t(symbols_[at_][n]));
        }
        return count;
    }

    void header(StreamLine& line) {
        line.time = at_;
        require(atMarker(), "no marker");
        const int marker = take();
        line.reset = marker == kSr;
        if (format_.enhanced) require(take() == kBf && take() == kBf && take() == marker, "bad marker");
        line.vbid = peek();
        line.mvid = symbols_.at(at_ + 1)[0];
        for (int copy = 0; copy < 4 / format_.lanes; ++copy) {
            for (int expected : {line.vbid, line.mvid, 0}) {
                for (int n = 0; n < format_.lanes; ++n)
                    require(symbols_.at(at_)[n] == expected, "bad header");
                ++at_;
            }
        }
    }

    StreamLine line() {
        StreamLine line;
        header(line);
        skipDummies();
        while (peek() == kSs) {
            ++at_;
            if (peek() == kSs) {
                ++at_;
                require(line.msa[0].empty(), "two MSAs");
                require(takeData(line.msa) == 36 / format_.lanes && take() == kSe, "bad MSA");
            } else {
                require(takeData(line.packets.emplace_back()) == 48 / format_.lanes && take() == kSe,
                        "bad packet");
            }
            skipDummies();
        }
        if (peek() != kBe) return line;
        line.has_pixels = true;
        for (++at_;;) {
            const size_t start = at_;
            const int data = takeData(line.bytes);
            if (atMarker()) {
                require(data > 0, "fill before BS");
                return line;
            }
            if (peek() == kFs) {
                ++at_;
                skipDummies();
            }
            require(take() == kFe, "no FE");
            line.tu_data.push_back(data);
            line.tu_size.push_back(int(at_ - start));
        }
    }

    StreamFormat format_;
    std::vector<std::array<int, 4>> symbols_;
    size_t at_ = 0;
};

}  // namespace panelsim::edp_rtl_test
