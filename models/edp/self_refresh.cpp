#include "models/edp/self_refresh.h"

#include <fmt/core.h>

#include <utility>

#include "models/edp/frame_crc.h"

namespace panelsim {
namespace {

// DB1 of the VSC packet
constexpr std::uint8_t flag_active = 1 << 0;
constexpr std::uint8_t flag_update = 1 << 1;
constexpr std::uint8_t flag_crc_valid = 1 << 2;
constexpr int first_revision_with_flags = 2;
constexpr std::size_t bytes_with_flags = 8;
constexpr int frames_to_resynchronise = 1;
constexpr const char* driver_order = "unconfirmed: the order of Linux's drivers";

std::string crc_text(const std::array<std::uint16_t, 3>& crc) {
    return fmt::format("{:04X} {:04X} {:04X}", crc[0], crc[1], crc[2]);
}

}  // namespace

void SelfRefresh::advise(bool holds, Time time, const std::string& message) {
    m_observations.findings.require(
        Rule::edp_self_refresh, holds, {time}, [&] { return message; }, driver_order);
}

void SelfRefresh::configure(const StreamSetup& setup, Time time) {
    const bool was_enabled = has_control(dpcd::self_refresh_enabled);
    m_control = setup.self_refresh;
    m_variable_refresh = setup.ignore_msa_timing;
    m_asleep_since = setup.asleep ? std::optional{m_asleep_since.value_or(time)} : std::nullopt;
    const bool switched_off = was_enabled && !enabled();
    if (switched_off && holds_picture() && !m_video && !setup.asleep) {
        m_loss = {time, "DPCD 170 switches self refresh off while there is no video",
                  Loss::Blame::if_it_lasts};
    } else if (m_loss && (setup.asleep || switched_off)) {
        // That is how a source switches a panel off, unless it goes on as if it had entered.
        m_loss->blame = (m_last_flags & flag_active) != 0 ? Loss::Blame::doubtful : Loss::Blame::none;
    }
    if (!enabled()) enter(State::inactive, time);
}

void SelfRefresh::reset(Time time) {
    // A source that has put the panel to sleep was done with its picture then.
    enter(State::inactive,
          m_gaps.empty() ? time : std::max(m_asleep_since.value_or(time), m_gaps.back().start));
    m_errors = m_last_flags = 0;
    m_first_error.reset();
    m_loss.reset();
}

void SelfRefresh::enter(State state, Time time) {
    if (std::exchange(m_state, state) == state) return;
    m_frame_began = false;
    m_unshown_frames = 0;
    m_came_back = false;
    if (!m_gaps.empty()) m_gaps.back().end = std::min(m_gaps.back().end, time);
    if (state != State::capturing && state != State::showing_buffer) m_crc_due.reset();
    if (on_state) on_state(time, state);
    if (state == State::showing_buffer && m_input.self_refresh_error != SelfRefreshError::none &&
        !std::exchange(m_ordered_error_given, true))
        raise(m_input.self_refresh_error, time);
}

void SelfRefresh::raise(SelfRefreshError error, Time time) {
    const std::uint8_t before = std::exchange(m_errors, m_errors | 1 << (static_cast<int>(error) - 1));
    if (!m_first_error) m_first_error = time;
    if (m_errors != before && on_error) on_error();
}

void SelfRefresh::take_packet(const Sdp& packet, Time time) {
    if (packet.type != Sdp::vsc || packet.revision < first_revision_with_flags ||
        packet.data.size() < bytes_with_flags)
        return;
    if (!packet.data_sound) {
        if (has_control(dpcd::self_refresh_enabled)) raise(SelfRefreshError::vsc, time);
        return;
    }
    m_packet_since_return = true;
    m_last_flags = packet.data[1] & (flag_active | flag_update | flag_crc_valid);
    if ((m_last_flags & flag_active) == 0) {
        if (m_state == State::capturing) enter(State::inactive, time);
        if (m_state == State::showing_buffer) enter(State::resynchronising, time);
    } else if (!enabled() || (!m_input.self_refresh && m_input.unstated.count("self_refresh") == 0)) {
        advise(false, time,
               m_input.self_refresh ? "a VSC packet asks for self refresh before DPCD 170 has enabled it"
                                    : "a VSC packet asks for self refresh, which the panel does not have");
    } else if (m_state == State::inactive || m_state == State::resynchronising) {
        begin_capture(packet, time);
    }
}

void SelfRefresh::begin_capture(const Sdp& packet, Time time) {
    advise(!m_variable_refresh, time, "self refresh is entered under variable refresh");
    advise(m_errors == 0, time, "self refresh is entered again while DPCD 2006 still shows an error");
    check_setup_time(time);
    enter(State::capturing, time);
    m_crc_found.reset();
    if ((m_last_flags & flag_crc_valid) == 0 || (m_control && !has_control(dpcd::verify_crc))) return;
    const auto word = [&](std::size_t low_byte) { return static_cast<std::uint16_t>(packet.word(low_byte)); };
    m_crc_due = {word(2), word(4), word(6)};
}

void SelfRefresh::check_setup_time(Time time) {
    const std::optional<MeasuredMode>& mode = m_observations.measured;
    if (!mode || !m_control || has_control(dpcd::frame_capture)) return;
    const auto lines = static_cast<int>(
        std::ceil(to_seconds(m_input.self_refresh_setup) * mode->pixel_clock.hz() / mode->h_total));
    advise(lines < mode->v_total - mode->v_active, time,
           fmt::format("the panel's setup time takes {} lines and the blanking has {}, but DPCD 170 does not "
                       "ask for frame capture",
                       lines, mode->v_total - mode->v_active));
}

/// It is not known whether the CRC is of the frame before the packet or of the one after, so either will do.
void SelfRefresh::verify_crc(bool last_chance, Time time) {
    if (!m_crc_due || !m_crc_found || (m_crc_found != m_crc_due && !last_chance)) return;
    advise(m_crc_found == m_crc_due, time,
           fmt::format("the VSC packet gives the frame's CRC as {}, but the panel finds {}",
                       crc_text(*m_crc_due), crc_text(*m_crc_found)));
    if (m_crc_found != m_crc_due) raise(SelfRefreshError::crc, time);
    m_crc_due.reset();
}

void SelfRefresh::take_step(FrameStep step, Time time) {
    if (step == FrameStep::first_line) {
        m_frame_began = true;
    } else if (step == FrameStep::closed) {
        if (m_crc_due) m_crc_found = dpcd_frame_crc(m_observations.last_frame);
        verify_crc(holds_picture(), time);
    } else if (m_frame_began && m_state == State::capturing) {
        enter(State::showing_buffer, time);
    } else if (m_frame_began && m_state == State::resynchronising) {
        m_resynchronised = true;
        enter(State::inactive, time);
    } else if (holds_picture() && (m_last_flags & flag_update) == 0) {
        ++m_unshown_frames;
    }
}

void SelfRefresh::video_starts(Time time) {
    m_video = true;
    if (!m_gaps.empty()) m_gaps.back().end = std::min(m_gaps.back().end, time);
    m_came_back = holds_picture();
    m_unshown_frames = 0;
    m_packet_since_return = false;
    if (m_loss && m_loss->blame != Loss::Blame::none) report_loss(m_loss->blame == Loss::Blame::firm);
    m_loss.reset();
}

void SelfRefresh::video_stops(Time time, bool by_source) {
    m_video = false;
    if (m_state == State::capturing && !m_observations.frames.empty()) {
        advise(!by_source, time,
               "the video stops before a whole frame has followed the VSC packet, so the panel may have none "
               "in its buffer");
        enter(State::showing_buffer, time);
    }
    if (holds_picture()) {
        m_gaps.push_back({time, Time::max()});
        if (!m_came_back) m_unshown_frames = 0;
        return verify_crc(true, time);
    }
    const bool asked = (m_last_flags & flag_active) != 0;
    if (by_source && !m_asleep_since && (asked || has_control(dpcd::self_refresh_enabled))) {
        const char* reason = !asked                              ? "no VSC packet has asked for it"
                             : enabled() && m_input.self_refresh ? "no frame has come for its buffer"
                             : m_input.self_refresh              ? "DPCD 170 has not enabled it"
                                                                 : "it has none";
        m_loss = {time,
                  fmt::format("the video stops, and the panel is not in self refresh, since {}", reason),
                  Loss::Blame::firm};
    }
    if (m_state != State::failed) enter(State::inactive, time);
}

void SelfRefresh::report_loss(bool firm) {
    m_observations.findings.require(
        Rule::edp_self_refresh, false, {m_loss->time},
        [&] { return "the picture is lost: " + m_loss->cause; }, firm ? "protocol" : driver_order);
}

void SelfRefresh::lanes_stop(Time time) {
    if (holds_picture())
        advise(!has_control(dpcd::link_stays_on), time,
               "the lanes stop in self refresh, though DPCD 170 says that they stay on");
}

void SelfRefresh::video_comes_untrained(Time time) {
    if (!holds_picture()) return;
    m_observations.findings.require(Rule::edp_self_refresh, false, {time}, [] {
        return "the picture is lost: the source comes back from self refresh on an untrained link";
    });
    enter(State::failed, time);
}

std::uint8_t SelfRefresh::read(std::uint32_t address) const {
    switch (address) {
        case dpcd::self_refresh_errors:
            return m_errors;
        case dpcd::self_refresh_status:
            return static_cast<std::uint8_t>(m_state);
        case dpcd::self_refresh_latency:
            return m_input.self_refresh
                       ? frames_to_resynchronise | (m_resynchronised * frames_to_resynchronise) << 4
                       : 0;
        case dpcd::self_refresh_last_packet:
            return m_input.self_refresh ? m_last_flags : 0;
        default:
            return 0;
    }
}

void SelfRefresh::finish(Time time) {
    if (m_loss && m_loss->blame >= Loss::Blame::if_it_lasts) report_loss(true);
    if (holds_picture() && (m_came_back || !has_control(dpcd::link_stays_on))) {
        m_observations.findings.require(
            Rule::edp_self_refresh, m_unshown_frames < 2, {time},
            [&] {
                return fmt::format(
                    "the video {}, but no VSC packet ends self refresh, so the panel goes on showing its "
                    "buffer",
                    m_came_back ? "comes back" : "runs on");
            },
            m_came_back && m_packet_since_return ? "protocol" : driver_order);
    }
    if (!m_first_error || !m_control) return;
    advise(m_errors == 0, *m_first_error,
           "the panel interrupts with an error in DPCD 2006, which the source never clears");
    advise(!holds_picture(), *m_first_error,
           "the panel reports an error in DPCD 2006, but is left showing its buffer");
}

}  // namespace panelsim
