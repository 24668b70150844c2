// The functions of driver.h. A value that no hardware would take ends the run.
#include <fmt/core.h>

#include <algorithm>

#include "models/edid/edid.h"
#include "sim/api/driver/driver_player.h"

namespace panelsim {
namespace {

class Call {
public:
    explicit Call(const char* function) : m_function(function), m_player(DriverPlayer::called(function)) {}

    DriverPlayer* operator->() const { return &m_player; }

    void require(const char* name, long long value, long long least, long long most) const {
        if (value < least || value > most) refuse(name, value, fmt::format("{} to {}", least, most));
    }

    void refuse(const char* name, long long value, const std::string& allowed) const {
        m_player.fail(fmt::format("calls {} with {} = {}; it must be {}", m_function, name, value, allowed));
    }

private:
    const char* m_function;
    DriverPlayer& m_player;
};

}  // namespace

extern "C" {

int panelsim_hpd() { return static_cast<int>(Call(__func__)->inputs().hpd); }

void panelsim_sleep_us(unsigned us) { Call(__func__)->sleep(std::chrono::microseconds{us}); }

uint64_t panelsim_time_us() { return Call(__func__)->inputs().time / std::chrono::microseconds{1}; }

int panelsim_aux(const uint8_t* request, int length, uint8_t* reply, int capacity) {
    const Call call(__func__);
    call.require("length", length, 3, 20);
    call.require("capacity", capacity, 1, INT32_MAX);
    const std::vector<uint8_t> bytes = call->exchange({request, request + length});
    const int count = std::min(static_cast<int>(bytes.size()), capacity);
    std::copy_n(bytes.begin(), count, reply);
    return bytes.empty() ? -1 : count;
}

void panelsim_link(unsigned mbps, int lanes) {
    const Call call(__func__);
    if (lanes < 0 || lanes == 3 || lanes > 4) call.refuse("lanes", lanes, "0, 1, 2 or 4");
    if (lanes > 0) call.require("mbps", mbps, 1000, 8100);
    call->set_link(lanes > 0 ? mbps * 1e6 : 0, lanes);
}

void panelsim_pattern(int tps) {
    const Call call(__func__);
    call.require("tps", tps, 0, 4);
    call->set_pattern(tps);
}

void panelsim_drive(int lane, int swing, int pre_emphasis) {
    const Call call(__func__);
    call.require("lane", lane, 0, 3);
    call.require("swing", swing, 0, 3);
    call.require("pre_emphasis", pre_emphasis, 0, 3);
    call->ports().set_levels(lane, swing, pre_emphasis);
}

void panelsim_stream(int enhanced_framing, int assr) {
    const Call call(__func__);
    call->ports().set_enhanced_framing(enhanced_framing != 0);
    call->ports().set_assr(assr != 0);
}

void panelsim_downspread(int on) { Call(__func__)->ports().set_downspread(on != 0); }

void panelsim_video(int on) { Call(__func__)->set_video(on != 0); }

void panelsim_packet(int slot, const uint8_t* bytes, int length) {
    const Call call(__func__);
    call.require("slot", slot, 0, 1);
    if (length != 0 && (length < 4 || length > 36)) call.refuse("length", length, "0, or 4 to 36");
    call->side_packets().set(slot, {bytes, bytes + length});
}

void panelsim_colour_by_packet(int on) { Call(__func__)->side_packets().colour_by_packet = on != 0; }

void panelsim_frame_crc(uint16_t crc[3]) {
    const SentCrc& sent = Call(__func__)->frame_crc();
    std::copy(sent.begin(), sent.end(), crc);
}

void panelsim_get_mode(panelsim_mode* mode) {
    const Call call(__func__);
    const auto& [clock, h, v] = call->mode();
    *mode = {static_cast<uint32_t>(std::ceil(clock.hz() / 1000)),
             h.active,
             h.active + h.front,
             h.active + h.front + h.sync,
             h.total(),
             v.active,
             v.active + v.front,
             v.active + v.front + v.sync,
             v.total(),
             static_cast<int>(h.sync_positive),
             static_cast<int>(v.sync_positive),
             call->config().video.bpc};
}

void panelsim_use_edid(const uint8_t* edid, int length) {
    const Call call(__func__);
    call.require("length", length, 0, 256 * edid_block_bytes);
    call->use_edid({edid, edid + length});
}

void panelsim_vdd(int on) { Call(__func__)->set_switch(PowerOutput::vdd, on != 0); }

void panelsim_vled(int on) { Call(__func__)->set_switch(PowerOutput::vled, on != 0); }

void panelsim_backlight(int on) { Call(__func__)->set_switch(PowerOutput::backlight, on != 0); }

void panelsim_pwm(unsigned period_ns, unsigned high_ns) {
    const Call call(__func__);
    if (high_ns == 0) return call->set_pwm({}, 0);
    call.require("period_ns", period_ns, 1000, 1000000000);
    call.require("high_ns", high_ns, 0, period_ns);
    call->set_pwm(Frequency{1e9 / period_ns}, static_cast<double>(high_ns) / period_ns);
}

}  // extern "C"
}  // namespace panelsim
