// An eDP panel's main link, from lane bits to judged frames. It needs neither AUX nor a SystemC kernel.
//
// It holds the one state of the link: the status registers show it, and video is decoded only while it says
// trained. The stream's headers are followed regardless, to know what the source is doing.
#pragma once

#include <utility>

#include "models/edp/self_refresh.h"
#include "models/edp/stream_parser.h"

namespace panelsim {

class EdpMainLink {
public:
    struct LaneStatus {
        LanePattern pattern = LanePattern::silent;
        LaneSignal signal;
        bool clock_recovered = false;
        bool equalised = false;
        bool symbol_locked = false;
        unsigned symbol_errors = 0;
    };

    EdpMainLink(const Panel& panel, Observations& observations, StartUp start_up,
                const Scoreboard* scoreboard);

    /// `rate_bps` is what the DPCD sets; without it any rate is taken. A new rate or lane count drops all
    /// lock.
    void configure(const StreamSetup& setup, std::optional<double> rate_bps, Time time);
    void receive(const EdpBurst& burst);
    /// The lanes have stopped, or the receiver has let go of them.
    void lose_signal(Time time);
    /// The panel lets go of its training for no reason on the lanes.
    void drop_training(Time time, LinkLoss loss = LinkLoss::equalisation);
    /// As in DPCD 103 to 106.
    void announce_levels(int index, std::uint8_t setting) { m_announced[index] = setting; }
    /// The lanes and DPCD 100 change one after the other, so a difference counts only when this is called.
    void require_configured_rate();
    /// Call once, after the last input. `reason` explains a lack of video that the lanes alone cannot.
    void finish(Time end, bool powered, const std::string& reason = "");

    const LaneStatus& lane(int index) const { return m_lanes[index]; }
    /// As a nibble of DPCD 202.
    unsigned status_bits(int index) const;
    unsigned take_symbol_errors(int index) { return std::exchange(m_lanes[index].symbol_errors, 0); }
    /// The video went missing, with no VB-ID to end it, and has not come back.
    bool video_lost() const {
        return !m_video.empty() && !m_frames.video() && (!m_video_ended_in_order || m_source_video);
    }
    bool video() const { return m_frames.video(); }
    bool source_sends_video() const { return m_source_video; }
    bool driven() const { return m_pattern != LanePattern::silent; }
    bool awake() const { return !m_setup.asleep; }
    bool clocks_recovered() const { return all_lanes(&LaneStatus::clock_recovered); }
    /// By drop_training(), and not trained since.
    bool training_dropped() const { return m_training_dropped; }
    bool aligned() const { return m_aligned && m_loss != LinkLoss::alignment; }
    /// All lanes are equalised and aligned.
    bool trained() const { return m_aligned && !m_loss && all_lanes(&LaneStatus::equalised); }
    /// The levels that would suit a lane that is now driven at `levels`.
    dpcd::Levels request(int index, dpcd::Levels levels) const;

    const StreamParser& parser() const { return m_parser; }
    double measured_rate_bps() const { return m_measured_rate_bps; }
    FrameChecker& frames() { return m_checker; }
    SelfRefresh& self_refresh() { return m_self_refresh; }
    LinkActivity activity() const;

    std::function<void(const SymbolBlock&)> on_symbols;
    std::function<void(Time, LanePattern)> on_pattern;
    /// Every secondary-data packet whose header is sound.
    std::function<void(Time, const Sdp&)> on_packet;
    std::function<void(Time, bool on, bool announced)> on_video;
    /// The source's VB-ID turns to video, whether or not the panel can take it.
    std::function<void(Time)> on_source_video;

private:
    void take_block(const SymbolBlock& block);
    void update_lane(int index, const SymbolBlock& block);
    bool all_lanes(bool LaneStatus::* flag) const;
    bool adapts_to(const LaneState& seen) const;
    void follow_state(Time time);
    void follow_pattern(LanePattern pattern, Time time);
    void diagnose();
    void check_skew(const SymbolBlock& block);
    bool above(std::optional<double> rate_bps) const { return rate_bps && m_rate_bps > rate_bps; }
    bool refuses_to_equalise(int index) const;
    int level_needed(int index, int wanted, std::uint8_t at_most_flag) const;
    bool wants_more_swing(int index) const;
    bool wants_more_pre_emphasis(int index) const;
    bool strong_enough(const LaneSignal& signal) const;
    double excess_loss_db(int index) const;
    std::string no_video_reason() const;

    const Panel& m_panel;
    Observations& m_observations;
    FrameChecker m_checker;
    PacketChecker m_packets;
    SelfRefresh m_self_refresh;
    FrameAssembler m_frames;
    StreamParser m_parser;
    LaneAligner m_aligner;

    StreamSetup m_setup;
    std::optional<double> m_rate_bps;
    double m_measured_rate_bps = 0;
    bool m_analogue = false;
    std::array<LaneStatus, edp_max_lanes> m_lanes;
    std::array<bool, edp_max_lanes> m_inverted{};
    std::array<bool, edp_max_lanes> m_ever_moved{};
    bool m_unused_lane_moved = false;
    Time m_heard_until{};
    bool m_aligned = false;
    bool m_ever_aligned = false;
    bool m_video_ended_in_order = false;
    bool m_source_video = false;
    bool m_ever_untrained_video = false;
    bool m_training_dropped = false;
    std::optional<LinkLoss> m_loss;  ///< of one thing alone, until a training pattern mends it
    std::array<std::uint8_t, edp_max_lanes> m_announced{};
    std::optional<std::pair<Place, double>> m_off_rate;  ///< since when, and by how many ppm
    std::optional<Explanation> m_lane_order;
    LanePattern m_pattern = LanePattern::silent;
    Activity m_driven{100us};
    std::vector<Interval> m_video;
};

}  // namespace panelsim
