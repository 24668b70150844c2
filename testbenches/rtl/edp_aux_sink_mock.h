// A small AUX sink for the RTL tests, stepped at 16 MHz. It shares nothing with the RTL or the panel.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <stdexcept>
#include <vector>

namespace panelsim::edp_rtl_test {

using AuxBytes = std::vector<uint8_t>;

struct AuxExchange {
    AuxBytes request;
    double start_us, end_us;  // of the request
    double reply_end_us;

    int command() const { return request[0] >> 4; }
    unsigned address() const { return (request[0] & 15) << 16 | request[1] << 8 | request[2]; }
};

class AuxSinkMock {
public:
    // Takes the source's pins for one clock and returns the level that the sink drives.
    bool step(bool driven, bool level) {
        now_us += 1.0 / 16;
        if (driven) samples_.push_back(level);
        if (!driven && !samples_.empty()) answer();
        const double half = (now_us - reply_start_us_) / half_bit_us;
        if (half < 0 || half >= double(reply_.size())) return false;
        if (driven) throw std::runtime_error("both ends drive AUX");
        return reply_[size_t(half)];
    }

    // Sees each request first. It returns the reply, an empty one for silence, or nothing to pass.
    std::function<std::optional<AuxBytes>(const AuxExchange&)> intercept;
    // May change the half-bits of each reply.
    std::function<void(std::vector<bool>&)> distort;
    std::map<unsigned, uint8_t> dpcd;
    AuxBytes edid;
    size_t i2c_read_limit = 16;
    double half_bit_us = 0.5, turnaround_us = 20;

    double now_us = 0;
    std::vector<AuxExchange> log;

private:
    // The source's clock is ours, so its request must be exact: eight samples a half-bit.
    AuxBytes decodeRequest() const {
        std::vector<bool> halves;
        for (size_t i = 0; i < samples_.size(); ++i) {
            if (i % 8 == 0) halves.push_back(samples_[i]);
            if (samples_[i] != halves.back()) throw std::runtime_error("an edge within a half-bit");
        }
        size_t zeros = 0;
        while (!halves.at(2 * zeros)) ++zeros;
        AuxBytes bytes((halves.size() - 2 * zeros - 16) / 16);
        for (size_t i = 0; i < 8 * bytes.size(); ++i)
            bytes[i / 8] |= halves[2 * zeros + 8 + 2 * i] << (7 - i % 8);
        if (zeros < 26 || zeros > 32 || halves != encode(bytes, zeros)) throw std::runtime_error("bad frame");
        return bytes;
    }

    static std::vector<bool> encode(const AuxBytes& bytes, size_t zeros) {
        std::vector<bool> halves;
        const auto put = [&](bool bit) { halves.insert(halves.end(), {bit, !bit}); };
        const auto mark = [&] { halves.insert(halves.end(), {1, 1, 1, 1, 0, 0, 0, 0}); };
        for (size_t i = 0; i < zeros; ++i) put(false);
        mark();
        for (size_t i = 0; i < 8 * bytes.size(); ++i) put(bytes[i / 8] >> (7 - i % 8) & 1);
        mark();
        return halves;
    }

    void answer() {
        AuxExchange exchange{decodeRequest(), now_us - double(samples_.size()) / 16, now_us, 0};
        samples_.clear();
        auto reply = intercept ? intercept(exchange) : std::nullopt;
        if (!reply) reply = exchange.command() & 8 ? native(exchange) : i2c(exchange);
        reply_ = reply->empty() ? std::vector<bool>() : encode(*reply, 26);
        if (distort) distort(reply_);
        reply_start_us_ = now_us + turnaround_us;
        exchange.reply_end_us = reply_start_us_ + double(reply_.size()) * half_bit_us;
        log.push_back(exchange);
    }

    AuxBytes native(const AuxExchange& exchange) {
        AuxBytes reply = {0x00};
        for (unsigned i = 0; i <= exchange.request.at(3); ++i) {
            uint8_t& cell = dpcd[exchange.address() + i];
            if (exchange.command() == 9) reply.push_back(cell);
            if (exchange.command() == 8) cell = exchange.request.at(4 + i);
        }
        return reply;
    }

    AuxBytes i2c(const AuxExchange& exchange) {
        if (edid.empty()) return {0x40};
        AuxBytes reply = {0x00};
        const AuxBytes& request = exchange.request;
        if (request.size() > 3 && exchange.command() & 1) {
            for (size_t i = 0; i <= request[3] && i < i2c_read_limit; ++i) {
                reply.push_back(edid.at(256 * segment_ + offset_++));
            }
        } else if (request.size() > 3) {
            (exchange.address() == 0x30 ? segment_ : offset_) = request.at(4);
        }
        if (!(exchange.command() & 4)) segment_ = 0;
        return reply;
    }

    std::vector<bool> samples_, reply_;
    double reply_start_us_ = 0;
    uint8_t segment_ = 0, offset_ = 0;
};

}  // namespace panelsim::edp_rtl_test
