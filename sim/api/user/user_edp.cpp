#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "models/panel/link_rates.h"
#include "sim/api/user/edp_aux_pins.h"
#include "sim/api/user/edp_lane_pins.h"
#include "sim/api/user/edp_settings.h"
#include "sim/api/user/mode_ports.h"
#include "sim/api/user/pixel_feed.h"
#include "sim/api/user/user_transmitters.h"

namespace panelsim {
namespace {

constexpr int reset_link_clocks = 32;
/// The Nvid of asynchronous clocks.
constexpr int usual_nvid = 0x8000;
/// For a setting to have a value with no meaning under running lanes, as registers may that have no reset.
constexpr Time longest_unknown_setting = 10us;

class UserEdp : public EdpPinTransmitter {
public:
    UserEdp(const UserDesign& design, const RunConfig& config, RunRemarks& remarks)
        : m_config(config),
          m_design(design),
          m_trains(design.trains()),
          m_drives_link_clock(design.is_given("link_clock")),
          m_rtl(design, remarks,
                {[this] {
                     m_unseen.bits.clear();
                     follow(m_unseen);
                 },
                 [this] { return m_lanes.disparities(); }}),
          m_feed(m_rtl, config.video),
          m_lanes(m_rtl),
          m_aux(m_rtl),
          m_link_clock(m_rtl.pins("link_clock")),
          m_mvid(m_rtl.pins("mvid")),
          m_hpd(m_rtl.pins("hpd")),
          m_video_enable(m_rtl.pins("video_enable")),
          m_video_active(m_rtl.pins("video_active")),
          m_power_request(m_rtl.pins("power_request")) {
        m_drive.rate_bps = config.edp.rate_bps.value_or(standard_link_rates_bps.front());
        m_drive.lanes = design.lanes();
        m_hpd.set(false);
        set({});
    }

    bool trains() const override { return m_trains; }

    bool runs_freely() const override {
        return m_trains || !m_design.clocks.empty() || !m_drives_link_clock || has_switches(m_design);
    }

    void set(const LaneSetup& setup) override {
        m_rtl.disturb();
        const EdpTransmitter::Control& control = setup.control;
        m_controller_enables = setup.enabled;
        m_controller_wants_video = control.video;
        if (setup.enabled) {
            m_drive = setup.drive;
            m_drive.lanes = std::min(m_drive.lanes, m_design.lanes());
        }
        if (!m_trains) {
            write_setting("lane_count", m_drive.lanes);
            write_setting("link_rate", static_cast<int>(std::lround(m_drive.rate_bps / 1e6)));
        }
        write_setting("training_pattern", control.training_pattern);
        for (int pattern = 1; pattern <= 4; ++pattern)
            m_rtl.pins(fmt::format("tps{}", pattern)).set(control.training_pattern == pattern);
        m_rtl.pins("enhanced_framing").set(control.enhanced_framing);
        m_rtl.pins("assr").set(control.assr);
        m_video_enable.set(control.video);
    }

    void start(const Mode& mode, double pace) override {
        const UserRtl::Running running;
        m_rtl.disturb();
        // The mode's pixel clock is a real frequency, whatever channel.ppm does to the link's.
        m_pixel_rate = mode.pixel_clock / pace;
        if (m_design.has("pixel_clock"))
            m_pixel_clock = m_rtl.run_clock("pixel_clock", m_pixel_rate / (m_design.has("rgb2") ? 2 : 1));
        if (m_trains) m_lanes.read_drive(m_drive);
        run_link_clock();
        write_mode_ports(m_rtl, mode);
        m_rtl.pins("bpc").write(m_config.video.bpc);
        m_rtl.pins("nvid").write(usual_nvid);
        m_feed.restart(mode, mode.v.active);
        m_rtl.begin_reset();
        const Time reset = std::max(link_clock().duration_of(reset_link_clocks), m_rtl.shortest_reset());
        m_rtl.run_until(m_rtl.now() + reset, [this] {
            if (m_feed) m_feed.follow(m_pixel_clock.rose());
            link_clock_fell();
            return true;
        });
        m_feed.restart(mode, mode.v.active);
        m_rtl.end_reset();
        m_feed.follow(false);
        if (m_rtl.probe() != nullptr) m_rtl.probe()->discard();
        m_start = m_rtl.now();
        m_switches = {};
        m_lanes_run = m_raster_runs = m_still = false;
        m_unsettled = true;
    }

    void run(const EdpPinInputs& inputs, Time length, EdpStretch& stretch) override {
        const auto levels = [](const EdpPinInputs& pins) {
            return std::tie(pins.hpd, pins.aux_reply, pins.video_enable, pins.power_request);
        };
        if (m_unsettled || levels(inputs) != levels(m_inputs)) m_rtl.disturb();
        m_inputs = inputs;
        const Time release = m_aux.drive(inputs.aux_reply);
        m_unsettled = release != Time::max();
        take_inputs(inputs);
        if (m_trains) follow_drive();
        run_link_clock();

        stretch.bits.clear();
        m_rtl.run_or_skip_until(
            std::min(m_rtl.now() + length, release), [&] { return follow(stretch); },
            [&](Time time, std::uint64_t symbol) {
                place_symbols(time, stretch.bits.empty(), stretch);
                stretch.bits.push_back(symbol);
                return true;
            });
        if (m_rtl.simulated() - m_last_fall > 2 * m_period) m_lanes_run = false;

        stretch.drive = m_drive;
        stretch.drive.lanes = m_lane_count;
        if (!stretch.bits.empty()) {
            const double symbol_rate =
                static_cast<double>(stretch.bits.size()) / to_seconds(stretch.end - stretch.start);
            stretch.drive.rate_bps = std::round(symbol_rate / 1e5) * 1e6;
        }
        stretch.reached = time();
        stretch.lanes_run = m_lanes_run;
        stretch.aux_request = m_aux.request();
        stretch.switches = m_switches = m_rtl.switches();
    }

    bool seems_to_wait() const override { return m_still && !m_lanes_run && feed_waits(); }

    EdpTransmitter::Status status() const override {
        return {m_video_active ? m_video_active.read() != 0 : m_controller_wants_video};
    }

    void trace(Tracer& tracer) override { m_rtl.trace(tracer); }

    void offer_trace(const TimeWarp& warp) override {
        if (m_rtl.probe() != nullptr)
            m_rtl.probe()->offer([warp, start = m_start](Time own) { return warp.real(own - start); });
    }

private:
    Time time() const { return m_rtl.now() - m_start; }
    Frequency link_clock() const { return Frequency{m_drive.rate_bps / 10 / m_lanes.symbols_per_clock()}; }
    bool feed_waits() const { return m_feeds_raster ? !m_raster_runs : m_feed.waits_for_rtl(); }

    /// After each step. Returns false if the panel or the board must hear of something now.
    bool follow(EdpStretch& stretch) {
        if (m_feed) m_feed.follow(m_pixel_clock.rose());
        const bool lanes_as_before = !link_clock_fell() || take_symbols(stretch);
        m_still = !m_aux.follow() && lanes_as_before && m_rtl.switches().bits == m_switches.bits;
        m_unsettled |= !m_still;
        if (!m_still || !feed_waits()) m_rtl.disturb();
        return m_still;
    }

    void write_setting(const std::string& role, int meaning) {
        const MappedSignal* signal = m_design.find(role);
        if (signal == nullptr) return;
        if (const std::optional<std::uint64_t> value = value_for(*signal, meaning)) {
            m_rtl.pins(role).write(*value);
        } else if (m_controller_enables) {
            m_rtl.complain(
                fmt::format("the link controller sets {} to {}, which the port map of {} does not have", role,
                            meaning, m_design.top));
        }
    }

    void take_inputs(const EdpPinInputs& inputs) {
        m_power_request.set(inputs.power_request);
        m_hpd.set(inputs.hpd);
        if (m_trains) m_video_enable.set(inputs.video_enable);
        // A packer may need the raster to go on until it has finished its frame.
        m_raster_runs |= !m_trains        ? m_controller_wants_video
                         : m_video_enable ? inputs.video_enable
                                          : inputs.hpd;
        if (m_raster_runs) m_feed.run_raster(true);
    }

    void follow_drive() {
        EdpDrive drive = m_drive;
        const std::string unknown = m_lanes.read_drive(drive);
        if (drive.lanes != m_drive.lanes || drive.rate_bps != m_drive.rate_bps) m_rtl.disturb();
        m_drive = drive;
        if (unknown.empty() || !m_lanes_run) {
            m_drive_known_at = m_rtl.now();
        } else if (m_rtl.now() - m_drive_known_at > longest_unknown_setting) {
            m_rtl.complain(fmt::format("while the lanes of {} run, {}, which has no meaning in its port map",
                                       m_design.top, unknown));
        }
    }

    void run_link_clock() {
        if (m_clock_rate_bps == m_drive.rate_bps) return;
        m_clock_rate_bps = m_drive.rate_bps;
        if (m_drives_link_clock) m_rtl.run_clock("link_clock", link_clock());
        write_mvid(link_clock().period());
    }

    void write_mvid(Time link_period) {
        m_mvid.write(std::lround(m_pixel_rate.hz() * to_seconds(link_period) / m_lanes.symbols_per_clock() *
                                 usual_nvid));
    }

    /// Symbols are taken here, in the middle of their cycle.
    bool link_clock_fell() {
        const bool was_high = std::exchange(m_link_clock_high, m_link_clock.read() != 0);
        if (!was_high || m_link_clock_high) return false;
        const Time period = m_rtl.simulated() - std::exchange(m_last_fall, m_rtl.simulated());
        const bool was_steady = m_steady;
        m_steady = std::chrono::abs(period - std::exchange(m_period, period)) <= ClockTree::clearance;
        if (m_steady && !was_steady && m_mvid) {
            m_rtl.disturb();
            write_mvid(period);
        }
        return true;
    }

    /// Returns false if the lanes have started or stopped.
    bool take_symbols(EdpStretch& stretch) {
        const int enabled = m_trains               ? std::min(m_drive.lanes, m_lanes.lanes_enabled())
                            : m_controller_enables ? m_drive.lanes
                                                   : 0;
        const std::size_t before = stretch.bits.size();
        if (before == 0) m_lane_count = enabled;
        if (enabled != m_lane_count) m_rtl.disturb();
        const bool run = m_steady && enabled > 0 && m_lanes.take(m_lane_count, stretch.bits);
        if (run) place_symbols(m_rtl.now(), before == 0, stretch);
        for (std::size_t at = before; m_rtl.records() && at < stretch.bits.size(); ++at)
            m_rtl.record(stretch.bits[at]);
        return std::exchange(m_lanes_run, run) == run;
    }

    void place_symbols(Time taken_at, bool first, EdpStretch& stretch) const {
        stretch.end = taken_at - m_start;
        if (first) stretch.start = stretch.end - m_period;
    }

    const RunConfig& m_config;
    const UserDesign& m_design;
    bool m_trains;
    bool m_drives_link_clock;
    bool m_feeds_raster = m_design.has("de");
    UserRtl m_rtl;
    PixelFeed m_feed;
    EdpLanePins m_lanes;
    EdpAuxPins m_aux;
    Pins m_link_clock, m_mvid, m_hpd, m_video_enable, m_video_active, m_power_request;
    ClockWatch m_pixel_clock;
    Frequency m_pixel_rate;

    EdpPinInputs m_inputs;
    bool m_unsettled = true;  ///< the next stretch may change an input, though m_inputs do not
    EdpStretch m_unseen;
    bool m_controller_enables = false;
    bool m_controller_wants_video = false;
    EdpDrive m_drive;
    double m_clock_rate_bps = 0;  ///< that the link clock was last set for
    int m_lane_count = 0;         ///< in this stretch
    PowerOutputs m_switches;
    bool m_raster_runs = false;
    bool m_lanes_run = false;
    bool m_still = false;  ///< no pin moved at the end of the last stretch
    bool m_link_clock_high = false;
    bool m_steady = false;  ///< the link clock's last two periods were equal

    // In the RTL's time
    Time m_start{};
    Time m_last_fall{};  ///< as UserRtl::simulated
    Time m_period{};
    Time m_drive_known_at{};
};

}  // namespace

std::unique_ptr<EdpPinTransmitter> make_user_edp(const UserDesign& design, const RunConfig& config,
                                                 RunRemarks& remarks) {
    return std::make_unique<UserEdp>(design, config, remarks);
}

}  // namespace panelsim
