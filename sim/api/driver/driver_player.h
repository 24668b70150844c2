// Runs a user's driver in simulated time, calls its handlers, and ends a run that it will never finish.
#pragma once

#include <deque>

#include "sim/api/driver/guarded_stack.h"
#include "sim/api/driver/user_driver.h"
#include "sim/source/link_player.h"

namespace panelsim {

class DriverPlayer : public LinkPlayer {
public:
    DriverPlayer(const UserDriver& driver, DriverHost host);
    ~DriverPlayer() override;

    State play(const Inputs& inputs) override;

    // The rest is for the functions of driver.h, on the driver's stack.

    /// Begins a call. One that comes after many others with no wait takes a little time.
    static DriverPlayer& called(const char* function);

    const Inputs& inputs() const { return m_inputs; }
    ManualPorts& ports() { return m_host.ports; }
    SidePackets& side_packets() { return m_side; }
    const RunConfig& config() const { return m_host.host.config; }
    const Mode& mode() const { return m_mode; }
    const SentCrc& frame_crc();

    void sleep(Time length);
    std::vector<std::uint8_t> exchange(const std::vector<std::uint8_t>& request);
    void set_link(double rate_bps, int lanes);
    void set_pattern(int pattern);
    void set_video(bool on);
    void use_edid(const std::vector<std::uint8_t>& edid);
    void set_switch(PowerOutput output, bool on);
    void set_pwm(Frequency frequency, double duty);
    /// `what` goes on from "the driver".
    [[noreturn]] void fail(const std::string& what);

private:
    /// How far it has got since it last had video on, or nothing to do.
    struct Effort {
        Time since{};
        Time lanes_on{};
        int requests = 0;
        int native_answers = 0;
    };

    void start();
    void run_driver();
    bool handler_is_due() const;
    void call_handler();
    /// Lets time pass until `done` or `deadline`. Handlers are called meanwhile only `with_handlers`.
    void wait(const std::function<bool()>& done, Time deadline, bool with_handlers);
    void require_switch(PowerOutput output);
    void follow_hpd();
    void follow_effort(Time passed);
    bool has_video() const { return m_video && m_lanes > 0 && m_pattern == 0; }
    void report(const std::string& what);

    const UserDriver& m_driver;
    DriverHost m_host;
    GuardedStack m_stack;
    Inputs m_inputs;
    Mode m_mode;

    std::function<bool()> m_may_resume;
    Time m_deadline{};
    std::deque<panelsim_hpd_event> m_events;
    bool m_plugged = false;
    bool m_in_handler = false;
    bool m_returned = false;
    bool m_paused = false;           ///< between its suspend and resume, or its entry and exit
    bool m_in_self_refresh = false;  ///< those two calls included
    bool m_off = false;
    bool m_failed = false;
    std::string m_input_error;

    const char* m_last_call = nullptr;
    int m_calls_without_wait = 0;
    Time m_last_wait_end{};
    Effort m_effort;

    int m_lanes = 0;
    int m_pattern = 0;
    bool m_video = false;
    SidePackets m_side;
    std::optional<SentCrc> m_frame_crc;
    PowerOutputs m_switched_on;
};

}  // namespace panelsim
