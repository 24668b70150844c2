// The link layer of the main stream: markers, headers, the scrambler, transfer units and the MSA.
#pragma once

#include "models/edp/frame_assembler.h"
#include "models/edp/lane_aligner.h"

namespace panelsim {

class StreamParser {
public:
    /// `idle_findings` takes what is wrong with the idle pattern, which a capture's start-up would excuse.
    StreamParser(FrameChecker& checker, FrameAssembler& frames, PacketChecker& packets,
                 Findings& idle_findings)
        : m_checker(checker), m_frames(frames), m_packets(packets), m_idle_findings(idle_findings) {}

    void configure(const StreamSetup& setup);
    void receive(const SymbolBlock& block);
    /// An untrained link is followed, but neither judged nor passed on.
    void set_trained(bool trained) { m_trained = trained; }
    /// The stream broke off. Nothing can be read again until the next SR.
    void interrupt(Time time);

    bool synchronised() const { return m_state != State::awaiting_reset; }
    bool ever_synchronised() const { return m_ever_synchronised; }
    bool enhanced_framing() const { return m_marker_enhanced; }
    Scrambling scrambling() const { return m_scrambling; }

    std::function<void(Time, bool video)> on_header;

private:
    enum class State { awaiting_reset, marker, header, blank, secondary, pixels, fill };

    std::size_t take_data_run(const SymbolBlock& block, std::size_t first);
    Symbol vote(SymbolSet set);
    void take_data(SymbolSet set);
    void take_control(Symbol control);
    void start_marker(Symbol control);
    void continue_marker(Symbol control);
    void end_marker(bool enhanced);
    void end_header();
    void end_packet();
    void end_msa();
    void end_lone_fill();
    void end_transfer_unit(std::int64_t end, std::size_t data_end);
    void check_reset_interval(bool is_reset);
    void check_idle_spacing(bool video);
    bool header_copies_agree(Scrambling scrambling) const;
    void follow_scrambling();
    bool check_scrambling();
    Findings& findings() { return m_trained ? m_checker.findings() : m_unjudged; }
    std::uint8_t held_byte(Scrambling scrambling, std::size_t index, int lane) const;
    void framing_error(const std::string& message);
    SymbolMark here() const {
        return {m_block->first_index + static_cast<std::int64_t>(m_at), m_block->time_of(m_at)};
    }
    Place place() const { return m_checker.place(m_block->time_of(m_at)); }

    FrameChecker& m_checker;
    FrameAssembler& m_frames;
    PacketChecker& m_packets;
    Findings& m_idle_findings;
    Findings m_unjudged;
    StreamSetup m_setup;
    bool m_trained = true;
    const SymbolBlock* m_block = nullptr;
    std::size_t m_at = 0;

    State m_state = State::awaiting_reset;
    bool m_ever_synchronised = false;
    std::optional<bool> m_enhanced;  ///< as the panel expects it
    bool m_marker_enhanced = false;
    std::optional<Scrambling> m_expected_scrambling;  ///< a new seed counts from the next SR
    Scrambling m_scrambling = Scrambling::standard;   ///< as the lanes have it
    /// The last header's Mvid and Maud bytes, as each kind of scrambling would read them.
    std::optional<std::array<std::array<std::uint8_t, 2>, 3>> m_last_header;
    std::size_t m_key_index = 0;

    SymbolMark m_marker;
    Symbol m_marker_kind = 0;
    int m_marker_length = 0;
    std::int64_t m_last_unread_marker = INT64_MIN / 2;
    int m_markers_since_reset = 0;
    bool m_counting_markers = false;
    bool m_early_reset_used = false;
    std::optional<std::int64_t> m_last_idle_marker;
    int m_odd_idle_gaps = 0;

    std::vector<SymbolSet> m_held;  ///< a header or a secondary packet, still scrambled
    std::size_t m_held_key_index = 0;
    int m_secondary_starts = 0;
    bool m_packet_split = false;  ///< a BS came inside a packet, whose SE is still owed

    std::vector<SymbolSet> m_line;
    std::size_t m_line_length = 0;
    std::int64_t m_unit_start = 0;
    std::size_t m_unit_data_start = 0;
    std::int64_t m_fill_start = 0;
    std::size_t m_fill_data_end = 0;
    std::uint64_t m_possible_unit_sizes = 0;  ///< bit n stands for 32 + n symbols
};

}  // namespace panelsim
