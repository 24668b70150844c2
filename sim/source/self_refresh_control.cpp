#include "sim/source/self_refresh_control.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace panelsim {
namespace {

constexpr std::uint32_t refresh_capabilities_at = 0x070;
constexpr std::uint32_t refresh_options_at = 0x170;
constexpr std::uint32_t refresh_errors_at = 0x2006;  ///< the state is two bytes on

enum RefreshOption : std::uint8_t { refresh_on = 1, link_stays_on = 2, verify_crc = 4, frame_capture = 8 };
enum RefreshState { inactive = 0, showing_buffer = 2, resynchronising = 4, in_error = 7 };

/// Beyond the 15 frames that DPCD 2009 lets a panel take, and the time for the video to start.
constexpr int most_frames_to_follow = 17;
constexpr Time time_to_follow = 3ms;
constexpr Time shortest_poll_interval = 200us;

}  // namespace

void SelfRefreshControl::play(const LinkPlayer::Inputs& inputs, bool link_up, bool interrupt) {
    m_time = inputs.time;
    m_has_video = link_up && inputs.video_active;
    if (interrupt && m_enabled) read_status();
    switch (m_phase) {
        case Phase::waiting:
            if (!inputs.self_refresh_wanted || !link_up) break;
            m_phase = Phase::enabling;
            m_dpcd.read(refresh_capabilities_at, 2, [this](const DpcdQueue::Bytes& bytes) { enable(bytes); });
            break;
        case Phase::entering:
            inputs.self_refresh_wanted ? poll("enter") : leave();
            break;
        case Phase::refreshing:
            if (!inputs.self_refresh_wanted) leave();
            break;
        case Phase::leaving:
            if (!link_up) begin(Phase::leaving);
            if (m_has_video || m_time >= m_deadline) poll("leave");
            break;
        case Phase::enabling:
        case Phase::over:
            break;
    }
}

void SelfRefreshControl::abandon() {
    m_enabled = false;
    if (under_way()) m_phase = Phase::over;
}

void SelfRefreshControl::enable(const DpcdQueue::Bytes& capabilities) {
    constexpr int invalid_setup_code = 7;
    const int setup_code = capabilities[1] >> 1 & 7;
    if (capabilities[0] == 0 || setup_code == invalid_setup_code) {
        m_host.note(fmt::format("The panel offers no self refresh{}, so the video runs on",
                                capabilities[0] == 0 ? "" : " with a valid setup time"));
        m_phase = Phase::over;
        return;
    }
    m_exits_untrained = (capabilities[1] & 1) != 0;
    const Mode& mode = m_host.config.video.mode;
    const double setup_lines =
        std::ceil(to_seconds(330us - 55us * setup_code) / to_seconds(mode.line_time()));
    std::uint8_t options = verify_crc;
    if (m_host.config.edp.self_refresh_link_on) options |= link_stays_on;
    if (setup_lines >= mode.v.total() - mode.v.active) options |= frame_capture;
    m_dpcd.write(refresh_options_at, {options});
    m_dpcd.write(refresh_options_at, {static_cast<std::uint8_t>(options | refresh_on)}, [this](const auto&) {
        m_enabled = true;
        m_side.set_self_refresh(crc_of_frame_sent(m_host.config));
        begin(Phase::entering);
    });
}

void SelfRefreshControl::begin(Phase phase) {
    m_phase = phase;
    m_deadline = m_time + most_frames_to_follow * m_host.config.longest_frame() + time_to_follow;
}

void SelfRefreshControl::leave() {
    m_side.set_self_refresh(std::nullopt);
    begin(Phase::leaving);
}

/// The panel has the video again before it is told to drop its buffer.
void SelfRefreshControl::finish() {
    m_phase = Phase::over;
    if (m_must_disable && std::exchange(m_enabled, false)) m_dpcd.write(refresh_options_at, {0});
}

void SelfRefreshControl::poll(const char* goal) {
    if (!m_dpcd.empty()) return;
    if (m_time >= m_deadline) {
        m_host.note(
            fmt::format("The panel did not {} self refresh in time, so the source disabled it", goal));
        m_must_disable = true;
        m_phase == Phase::entering ? leave() : finish();
    } else if (m_time >= m_next_poll) {
        m_next_poll = m_time + std::max(m_host.config.video.mode.frame_time() / 4, shortest_poll_interval);
        read_status();
    }
}

void SelfRefreshControl::read_status() {
    m_dpcd.read(refresh_errors_at, 3, [this](const DpcdQueue::Bytes& bytes) { take_status(bytes); });
}

void SelfRefreshControl::take_status(const DpcdQueue::Bytes& status) {
    const std::uint8_t errors = status[0] & 7;
    const int state = status[2] & 7;
    const bool failed = errors != 0 || state == in_error;
    const bool has_left = state == inactive || state == resynchronising || state == in_error;
    if (errors != 0) m_dpcd.write(refresh_errors_at, {errors});
    if (failed && !std::exchange(m_must_disable, true)) {
        m_host.note(
            fmt::format("The panel reported an error in self refresh (DPCD 2006 = {:02X}, 2008 = {:02X}), "
                        "so the source left and disabled it",
                        status[0], status[2]));
    }
    if (m_phase == Phase::entering || m_phase == Phase::refreshing) {
        if (failed) return leave();
        if (state == showing_buffer) m_phase = Phase::refreshing;
    } else if (m_phase == Phase::over || (m_has_video && has_left)) {
        finish();
    }
}

}  // namespace panelsim
