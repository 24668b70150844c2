// Turns the lines of an eDP stream into frames, and holds the stream against its own MSA.
#pragma once

#include <bitset>
#include <functional>
#include <optional>

#include "models/edp/packet_checker.h"
#include "models/edp/symbols.h"

namespace panelsim {

/// A place in the stream.
struct SymbolMark {
    std::int64_t index = 0;
    Time time{};
};

constexpr std::uint8_t vb_id_no_video = 1 << 3;

/// How the link is set up. Without AUX, what is absent is inferred from the stream.
struct StreamSetup {
    int lanes = 0;
    std::optional<bool> enhanced_framing = {};
    std::optional<Scrambling> scrambling = {};
    bool ignore_msa_timing = false;
    bool may_spread = true;
    /// DPCD 102 announces an equalisation pattern, or need not. Without AUX, lanes that lock are taken as
    /// trained.
    std::optional<bool> equalising = {};
    bool asleep = false;
    std::optional<std::uint8_t> self_refresh = {};  ///< DPCD 170
};

/// A frame is closed, and becomes the last frame, only as the next one starts or the video ends.
enum class FrameStep { first_line, last_line, closed };

class FrameAssembler {
public:
    FrameAssembler(const Panel& panel, FrameChecker& checker, PacketChecker& packets)
        : m_panel(panel), m_checker(checker), m_packets(packets) {}

    void configure(const StreamSetup& setup);
    /// A BS or SR and its VB-ID. It ends one line of the raster.
    void header(const SymbolMark& marker, std::uint8_t vb_id, std::uint8_t mvid);
    void attributes(const Msa& msa, Time time, double symbol_seconds);
    void begin_pixels(Time time);
    /// The data symbols between BE and BS, descrambled.
    void end_pixels(const SymbolSet* symbols, std::size_t count, Time time);
    /// The panel can take the stream no longer. `announced` is false if the source gave no word of that.
    void end_video(Time time, bool announced);
    void finish(Time time);

    /// The share of a transfer unit that should be data; empty until a usable MSA has come.
    std::optional<double> payload_share() const;
    bool video() const { return m_video; }
    /// No frame has had a line since the video last started.
    bool before_first_line() const { return !m_video || !m_last_active; }
    std::string no_video_reason() const;

    /// `announced` is false when the video went missing, rather than being ended by VB-ID.
    std::function<void(Time, bool on, bool announced)> on_video;
    std::function<void(Time, FrameStep)> on_step;

private:
    struct LineMark {
        SymbolMark marker;
        std::int64_t line = 0;
    };

    struct ReceivedMsa {
        Msa msa;
        Place place;
        double symbol_seconds;
    };

    void adopt(const ReceivedMsa& received, Rule colour_rule);
    bool check_colour(const Msa& msa, Rule rule, const Place& place);
    bool check_attributes(const Msa& msa, const Place& place);
    bool check_bandwidth(const Msa& msa, const Place& place, double symbol_seconds);
    void check_header_mvid(const Msa& next, const Place& place);
    void check_line_spacing(const SymbolMark& marker);
    void close_frame(const LineMark& from, const LineMark& to, Time end);
    void unpack(const SymbolSet* symbols, int width);
    void set_video(Time time, bool on, bool announced);

    const Panel& m_panel;
    FrameChecker& m_checker;
    PacketChecker& m_packets;
    StreamSetup m_setup;

    std::optional<Msa> m_msa;
    std::optional<ReceivedMsa> m_awaiting_colour;  ///< until the first pixels, since its packet may follow it
    int m_msa_since_frame_start = 0;
    std::string m_refusal;  ///< why the last MSA was of no use
    bool m_video = false;
    bool m_ever_video = false;
    bool m_blanking = false;  ///< the next BE starts a frame
    bool m_line_had_pixels = false;
    Time m_pixels_start{};
    LineMark m_last;
    LineMark m_frame_start;
    std::optional<LineMark> m_last_active;
    std::optional<LineMark> m_previous_last_active;
    std::optional<std::int64_t> m_spacing;
    std::uint8_t m_header_mvid = 0;
    std::bitset<256> m_header_mvids;  ///< the bytes seen, from the last MSA's line on
    Msa m_frame_msa;
    std::vector<Pixel> m_line;
};

}  // namespace panelsim
