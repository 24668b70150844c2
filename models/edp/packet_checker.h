// What secondary-data packets say, held against the stream: the VSC packet's colour, and adaptive sync.
#pragma once

#include <map>

#include "models/edp/msa.h"
#include "models/edp/sdp.h"
#include "models/monitor/frame_checker.h"

namespace panelsim {

class PacketChecker {
public:
    PacketChecker(const Panel& panel, FrameChecker& checker, Observations& observations)
        : m_panel(panel), m_checker(checker), m_observations(observations) {}

    void take(const Sdp& packet, Time time);
    /// A BS came inside a packet. How such a one goes on is not known.
    void take_split_packet();
    /// For an MSA that defers to the VSC packet, as its frame begins. Returns false if none has given the
    /// colour.
    bool give_colour(Msa& msa, Time time);
    void video_ended() { m_colour.reset(); }
    void frame_ended(const FramePeriod& period);
    void finish();

    /// Every packet whose header is sound.
    std::function<void(Time, const Sdp&)> on_packet;

private:
    struct Colour {
        bool rgb;
        int bpc;
    };

    struct AdaptiveSync {
        enum class Mode { varying, fixed, target_missed, target_reached };

        Mode mode;
        int v_total;
        double target_hz;

        /// Empty if the frame is as announced.
        std::string fault(const FramePeriod& period) const;
    };

    void take_colour(const Sdp& packet, const Place& place);

    const Panel& m_panel;
    FrameChecker& m_checker;
    Observations& m_observations;
    std::map<std::uint8_t, std::uint64_t> m_counts;  ///< by type
    std::uint64_t m_unread = 0;
    std::optional<Colour> m_colour;
    bool m_ever_colour = false;
    std::optional<Time> m_colour_missed;  ///< by a frame, for the first time since it last came
    std::optional<AdaptiveSync> m_sync;   ///< since the last frame's end
    std::optional<AdaptiveSync> m_sync_before;
};

}  // namespace panelsim
