#include "sim/api/driver/driver_player.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "models/core/error.h"
#include "models/edp/aux_text.h"

namespace panelsim {
namespace {

/// More calls than this with no wait between them are a busy poll.
constexpr int most_free_calls = 32;
/// Each then takes this long, or a thousandth of the time polled so far, so that a long poll stays cheap.
constexpr Time poll_time = 1us;
constexpr Time lanes_stop_time = 1us;

// What a driver may spend with no video. The first is beyond falling back through every link of a rate table,
// and the second beyond reading an EDID byte by byte from a panel that defers.
constexpr int most_native_answers = 700;
constexpr int most_requests = 5000;

DriverPlayer* the_player = nullptr;

}  // namespace

DriverPlayer::DriverPlayer(const UserDriver& driver, DriverHost host)
    : m_driver(driver), m_host(std::move(host)), m_mode(config().video.mode) {
    the_player = this;
}

DriverPlayer::~DriverPlayer() { the_player = nullptr; }

void DriverPlayer::start() {
    m_in_handler = m_returned = m_off = false;
    m_events.clear();
    m_effort = {m_inputs.time};
    m_may_resume = [] { return true; };
    m_stack.restart([this] { run_driver(); });
}

LinkPlayer::State DriverPlayer::play(const Inputs& inputs) {
    const Time passed = inputs.time - std::exchange(m_inputs, inputs).time;
    if (!m_may_resume || (m_off && inputs.power_wanted)) start();
    m_host.ports.follow_request();
    follow_hpd();
    if (!m_failed) follow_effort(passed);
    if (!m_failed && (inputs.time >= m_deadline || m_may_resume())) {
        const std::string fault = m_stack.resume();
        if (!m_input_error.empty()) throw InputError(m_input_error);
        if (!fault.empty()) {
            report(fmt::format(
                "{} {}; run it in gdb to see where", fault,
                m_last_call == nullptr ? "from its start" : fmt::format("after {}", m_last_call)));
        }
    }
    State state;
    state.wants_video = has_video();
    state.failed = m_failed;
    state.side = m_side;
    state.paused = m_paused;
    state.in_self_refresh = m_in_self_refresh;
    state.resume_time = std::min(m_deadline, m_effort.since + longest_bring_up);
    return state;
}

void DriverPlayer::follow_hpd() {
    const bool plugged = m_host.ports.plugged();
    if (panelsim_driver_hpd == nullptr) return;
    if (std::exchange(m_plugged, plugged) != plugged)
        m_events.push_back(plugged ? PANELSIM_HPD_PLUG : PANELSIM_HPD_UNPLUG);
    if (m_host.ports.interrupt()) m_events.push_back(PANELSIM_HPD_IRQ);
}

void DriverPlayer::follow_effort(Time passed) {
    if (m_paused || m_off || (has_video() && !m_inputs.sleep_wanted && !m_in_self_refresh)) {
        m_effort = {m_inputs.time};
        return;
    }
    if (m_lanes > 0) m_effort.lanes_on += passed;
    const bool rests = m_returned && !m_in_handler;
    const char* what = m_inputs.sleep_wanted ? "never finishes its suspend"
                       : m_in_self_refresh   ? "never finishes its entry to self refresh, or its exit"
                       : rests               ? "has returned with no video on"
                                             : "never starts the video";
    const auto lately = [&] {
        const std::vector<AuxTransaction>& log = m_host.host.observations.aux_log;
        const bool known = !log.empty() && log.size() < max_logged_events;
        return known ? fmt::format("; its last request was '{}'", describe_request(log.back())) : "";
    };
    if (m_effort.requests >= most_requests || m_effort.native_answers >= most_native_answers) {
        report(fmt::format("{}: it has made {} AUX requests{}", what, m_effort.requests, lately()));
    } else if (m_effort.lanes_on > m_driver.longest_wait) {
        report(fmt::format("{}: the lanes have run for {}, its LONGEST_WAIT{}", what,
                           format_time(m_driver.longest_wait), lately()));
    } else if (m_inputs.time - m_effort.since >= longest_bring_up) {
        report(fmt::format("{}: {} have passed{}", what, format_time(longest_bring_up),
                           m_inputs.hpd ? "" : ", and HPD is low"));
    }
}

void DriverPlayer::report(const std::string& what) {
    m_failed = true;
    m_host.host.observations.findings.require(Rule::training_failed, false, {m_inputs.time},
                                              [&] { return "the driver " + what; });
}

void DriverPlayer::fail(const std::string& what) {
    report(what);
    for (;;) m_stack.yield();
}

void DriverPlayer::run_driver() {
    if (const int status = panelsim_driver(); status != 0) fail(fmt::format("returned {}", status));
    m_returned = true;
    if (!has_video() && panelsim_driver_hpd == nullptr) {
        sleep(lanes_tail);
        fail("returned 0 with no video on");
    }
    wait([] { return false; }, Time::max(), true);
}

bool DriverPlayer::handler_is_due() const {
    return !m_in_handler && (!m_inputs.power_wanted || m_inputs.sleep_wanted ||
                             m_inputs.self_refresh_wanted != m_in_self_refresh || !m_events.empty());
}

void DriverPlayer::call_handler() {
    m_in_handler = true;
    if (m_in_self_refresh && !m_inputs.self_refresh_wanted) {
        m_paused = false;
        if (const int status = panelsim_driver_self_refresh_exit(); status != 0)
            fail(fmt::format("returned {} from its exit from self refresh", status));
        m_in_self_refresh = false;
    } else if (!m_in_self_refresh && m_inputs.self_refresh_wanted) {
        m_in_self_refresh = true;
        panelsim_driver_self_refresh_enter();
        m_paused = true;
    } else if (!m_inputs.power_wanted) {
        panelsim_driver_off();
        m_off = true;
        wait([] { return false; }, Time::max(), false);
    } else if (m_inputs.sleep_wanted) {
        panelsim_driver_suspend();
        m_paused = true;
        wait([this] { return !m_inputs.sleep_wanted; }, Time::max(), false);
        m_paused = false;
        if (const int status = panelsim_driver_resume(); status != 0)
            fail(fmt::format("returned {} from its resume", status));
    } else {
        const panelsim_hpd_event event = m_events.front();
        m_events.pop_front();
        panelsim_driver_hpd(event);
    }
    m_in_handler = false;
}

void DriverPlayer::wait(const std::function<bool()>& done, Time deadline, bool with_handlers) {
    while (!done() && m_inputs.time < deadline) {
        if (with_handlers && handler_is_due()) {
            call_handler();
            continue;
        }
        m_deadline = deadline;
        m_may_resume = [&] { return done() || (with_handlers && handler_is_due()); };
        m_stack.yield();
    }
}

DriverPlayer& DriverPlayer::called(const char* function) {
    if (the_player == nullptr) {
        fmt::print(stderr, "panelsim: {} is called outside the simulation, as from a constructor\n",
                   function);
        std::_Exit(3);
    }
    DriverPlayer& player = *the_player;
    player.m_stack.keep_alive();
    player.m_last_call = function;
    if (++player.m_calls_without_wait > most_free_calls) {
        const Inputs before = player.m_inputs;
        const Time step = std::max(poll_time, (before.time - player.m_last_wait_end) / 1000);
        player.wait([&] { return player.m_inputs.hpd != before.hpd; }, before.time + step, true);
    }
    return player;
}

void DriverPlayer::sleep(Time length) {
    if (length == Time{}) return;
    wait([] { return false; }, m_inputs.time + length, true);
    m_calls_without_wait = 0;
    m_last_wait_end = m_inputs.time;
}

std::vector<std::uint8_t> DriverPlayer::exchange(const std::vector<std::uint8_t>& request) {
    wait([this] { return m_host.ports.aux_is_free(); }, Time::max(), false);
    m_host.ports.start_request(request);
    wait([this] { return !m_host.ports.requesting(); }, Time::max(), false);
    m_calls_without_wait = 0;
    m_last_wait_end = m_inputs.time;

    std::vector<std::uint8_t> reply = m_host.ports.reply();
    const bool native = (request[0] & 0x80) != 0;
    ++m_effort.requests;
    m_effort.native_answers += int{native && !reply.empty() && reply[0] == 0};
    return reply;
}

void DriverPlayer::set_link(double rate_bps, int lanes) {
    const bool stops = std::exchange(m_lanes, lanes) > 0 && lanes == 0;
    m_host.ports.set_link(rate_bps, lanes);
    // Or else lanes that are restarted at once would never have stopped.
    if (stops) wait([] { return false; }, m_inputs.time + lanes_stop_time, false);
}

void DriverPlayer::set_pattern(int pattern) { m_host.ports.set_pattern(m_pattern = pattern); }

void DriverPlayer::set_video(bool on) {
    m_video = on;
    // How soon our packer stops is not the driver's business.
    if (!on) wait([this] { return !m_inputs.video_active; }, m_inputs.time + m_mode.frame_time(), false);
}

const SentCrc& DriverPlayer::frame_crc() {
    if (!m_frame_crc) m_frame_crc = crc_of_frame_sent(config());
    return *m_frame_crc;
}

void DriverPlayer::use_edid(const std::vector<std::uint8_t>& edid) {
    m_mode = m_host.host.mode_from_edid(edid, m_inputs.time);
    m_host.set_mode(m_mode);
}

void DriverPlayer::require_switch(PowerOutput output) {
    if (m_driver.switches.has(output)) return;
    m_input_error = fmt::format("{} calls {}; add {} under SWITCHES in its panelsim_add_driver",
                                m_driver.name, m_last_call, switch_name(output));
    for (;;) m_stack.yield();
}

void DriverPlayer::set_switch(PowerOutput output, bool on) {
    require_switch(output);
    m_switched_on.set(output, on);
    m_host.board.set(m_switched_on);
}

void DriverPlayer::set_pwm(Frequency frequency, double duty) {
    require_switch(PowerOutput::pwm);
    m_host.board.run_pwm(frequency, duty);
}

}  // namespace panelsim
