#include "models/edp/stream_parser.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace panelsim {
namespace {

constexpr int markers_per_reset = 512;
constexpr int idle_marker_spacing = 8192;
constexpr int smallest_unit = 32;
constexpr int largest_unit = 64;
constexpr std::uint64_t any_unit_size = (std::uint64_t{1} << (largest_unit - smallest_unit + 1)) - 1;
constexpr std::size_t longest_line = max_active_size * 4 + SymbolBlock::size;
constexpr std::size_t longest_secondary = 2048;
constexpr SymbolSet not_plain_data = each_lane * (symbol::control | symbol::damaged);

const char* describe(Scrambling scrambling) {
    constexpr std::array names{"scrambled from seed FFFF", "scrambled from the ASSR seed FFFE",
                               "not scrambled"};
    return names.at(static_cast<std::size_t>(scrambling));
}

/// A notebook panel takes neither interlace nor compression, and bit 7 is reserved.
bool is_usable_vb_id(std::uint8_t vb_id) { return (vb_id & 0xc6) == 0; }

std::string name_of(Symbol control) {
    const std::string_view name = control_name(control);
    return name.empty() ? fmt::format("K{}.{}", control & 31, control >> 5 & 7) : std::string(name);
}

}  // namespace

void StreamParser::configure(const StreamSetup& setup) {
    m_setup = setup;
    if (setup.scrambling == Scrambling::off || (setup.scrambling && m_expected_scrambling == Scrambling::off))
        m_expected_scrambling = setup.scrambling;
    if (setup.enhanced_framing) m_enhanced = setup.enhanced_framing;
    m_line.resize(longest_line);
    m_frames.configure(setup);
}

void StreamParser::interrupt(Time time) {
    m_state = State::awaiting_reset;
    m_markers_since_reset = 0;
    m_counting_markers = m_packet_split = false;
    m_last_idle_marker.reset();
    m_frames.end_video(time, false);
}

void StreamParser::framing_error(const std::string& message) {
    findings().breach(Rule::edp_framing, place(), [&] { return message; });
}

void StreamParser::receive(const SymbolBlock& block) {
    m_block = &block;
    if (synchronised()) findings().evaluated(Rule::edp_symbol, block.count * m_setup.lanes);
    for (m_at = take_data_run(block, block.stream_from); m_at < block.count;
         m_at = take_data_run(block, m_at + 1)) {
        const SymbolSet set = block.symbols[m_at];
        const Symbol control = (set & not_plain_data) == 0 ? 0 : vote(set);
        // Anything but BF after the first symbol of a marker means default framing.
        if (m_state == State::marker && m_marker_length == 1 && control != symbol::bf &&
            control != symbol::cp)
            end_marker(false);
        const std::size_t key_index = m_key_index;
        m_key_index = (m_key_index + 1) % scrambler_period;
        if (control != 0) {
            take_control(control);
        } else {
            if (m_held.empty()) m_held_key_index = key_index;
            const SymbolSet key = each_lane * scrambler_sequence(m_scrambling)[key_index];
            take_data(m_state == State::pixels || m_state == State::fill ? set ^ key : set);
        }
    }
}

/// The bulk of any stream: data symbols that are pixels or that mean nothing. Returns where they end.
std::size_t StreamParser::take_data_run(const SymbolBlock& block, std::size_t first) {
    if (m_state == State::marker || m_state == State::header || m_state == State::secondary) return first;
    const std::size_t most = std::min(block.count - first, scrambler_period - m_key_index);
    const SymbolSet* symbols = block.symbols.data() + first;
    std::size_t count = 0;
    if (m_state == State::pixels || m_state == State::fill) {
        const std::uint8_t* key = scrambler_sequence(m_scrambling).data() + m_key_index;
        SymbolSet* line = m_line.data() + m_line_length;
        for (; count < most && (symbols[count] & not_plain_data) == 0; ++count)
            line[count] = symbols[count] ^ each_lane * key[count];
        m_line_length = std::min(m_line_length + count, longest_line - SymbolBlock::size - 1);
    } else {
        while (count < most && (symbols[count] & not_plain_data) == 0) ++count;
    }
    m_key_index = (m_key_index + count) % scrambler_period;
    return first + count;
}

/// The control symbol that most undamaged lanes carry, or 0 for data.
Symbol StreamParser::vote(SymbolSet set) {
    const Symbol first = lane_symbol(set, 0);
    if (set == (each_lane >> 16 * (edp_max_lanes - m_setup.lanes)) * first && (first & symbol::damaged) == 0)
        return first;
    Symbol winner = 0;
    int lead = 0;
    bool any_damaged = false;
    for (int lane = 0; lane < m_setup.lanes; ++lane) {
        const Symbol value = lane_symbol(set, lane);
        if ((value & symbol::damaged) != 0) {
            any_damaged = true;
            if (!synchronised()) continue;
            findings().breach(Rule::edp_symbol, place(), [&] {
                return fmt::format(
                    "lane {} carries a code that 8b/10b does not have, or not at this disparity", lane);
            });
            if (m_setup.lanes > 1) continue;
        }
        const Symbol choice = (value & symbol::control) != 0 ? value & symbol::value_mask : 0;
        if (lead == 0) winner = choice;
        lead += choice == winner ? 1 : -1;
    }
    if (!any_damaged && synchronised())
        framing_error("the lanes carry different control symbols at one time");
    return winner;
}

void StreamParser::take_data(SymbolSet set) {
    if (m_state == State::marker) {
        framing_error("an enhanced marker is cut short");
        end_marker(true);
    } else if (m_state == State::pixels || m_state == State::fill) {
        m_line[m_line_length++] = set;
        m_line_length = std::min(m_line_length, longest_line - SymbolBlock::size - 1);
    } else if (m_state == State::header) {
        m_held.push_back(set);
        if (m_held.size() == static_cast<std::size_t>(12 / m_setup.lanes)) end_header();
    } else if (m_state == State::secondary) {
        m_held.push_back(set);
        if (m_held.size() < longest_secondary) return;
        framing_error("a secondary packet has no SE");
        m_state = State::blank;
    }
}

void StreamParser::take_control(Symbol control) {
    const bool in_line = m_state == State::pixels || m_state == State::fill;
    if (m_state == State::marker) {
        continue_marker(control);
    } else if (control == symbol::bs || control == symbol::sr) {
        start_marker(control);
    } else if (control == symbol::be && m_state == State::blank) {
        m_state = State::pixels;
        m_line_length = m_unit_data_start = 0;
        m_unit_start = here().index + 1;
        if (m_trained) m_frames.begin_pixels(here().time);
    } else if (control == symbol::fs && in_line) {
        if (m_state == State::fill) end_lone_fill();
        m_state = State::fill;
        m_fill_start = m_block->first_index + static_cast<std::int64_t>(m_at);
        m_fill_data_end = m_line_length;
    } else if (control == symbol::fe && in_line) {
        if (m_state == State::fill) m_line_length = m_fill_data_end;
        m_state = State::pixels;
        end_transfer_unit(m_block->first_index + static_cast<std::int64_t>(m_at) + 1, m_line_length);
    } else if (control == symbol::ss &&
               (m_state == State::blank || (m_state == State::secondary && m_held.empty()))) {
        if (std::exchange(m_packet_split, false)) framing_error("a secondary packet has no SE");
        m_secondary_starts = m_state == State::blank ? 1 : m_secondary_starts + 1;
        m_state = State::secondary;
        m_held.clear();
    } else if (control == symbol::se && m_state == State::secondary) {
        m_state = State::blank;
        m_secondary_starts == 1 ? end_packet() : end_msa();
    } else if (control == symbol::se && m_state == State::blank && m_packet_split) {
        m_packet_split = false;
        if (m_trained) m_packets.take_split_packet();
    } else if (m_state != State::awaiting_reset) {
        const char* where = in_line                    ? "among pixels"
                            : m_state == State::header ? "inside a header"
                            : m_state == State::blank  ? "in blanking"
                                                       : "inside a secondary packet";
        framing_error(fmt::format("{} comes {}", name_of(control), where));
    }
}

void StreamParser::start_marker(Symbol control) {
    if (m_state == State::awaiting_reset && control == symbol::bs) {
        // Training patterns and the ends of enhanced markers bring K28.5 closer together than lines do.
        if (here().index - m_last_unread_marker > 32) ++m_markers_since_reset;
        m_last_unread_marker = here().index;
    } else {
        if (m_state == State::fill) end_lone_fill();
        if (m_state == State::pixels) m_frames.end_pixels(m_line.data(), m_line_length, here().time);
        if (m_state == State::header) framing_error("a header is cut short by the next BS");
        if (m_state == State::secondary && m_secondary_starts > 1)
            framing_error("an MSA is cut short by the next BS");
        // A packet may be split by one BS.
        if (m_packet_split) framing_error("a secondary packet has no SE");
        m_packet_split = m_state == State::secondary && m_secondary_starts == 1;
        if (m_state == State::awaiting_reset) m_possible_unit_sizes = any_unit_size;
        m_state = State::marker;
        m_ever_synchronised = true;
        m_marker = here();
        m_marker_kind = control;
        m_marker_length = 1;
        ++m_markers_since_reset;
    }
    check_reset_interval(control == symbol::sr);
    if (control != symbol::sr) return;
    m_markers_since_reset = 0;
    m_counting_markers = true;
    m_key_index = 0;
    m_last_header.reset();
    if (m_setup.scrambling) m_scrambling = *(m_expected_scrambling = m_setup.scrambling);
}

void StreamParser::check_reset_interval(bool is_reset) {
    if (!m_frames.before_first_line()) m_early_reset_used = false;
    if (is_reset ? !m_counting_markers : m_markers_since_reset != markers_per_reset + 1) return;
    // Some cores send one SR more when video is enabled, and count from there.
    const bool early = is_reset && m_markers_since_reset < markers_per_reset;
    if (early && m_frames.before_first_line() && !std::exchange(m_early_reset_used, true)) return;
    findings().require(Rule::edp_scrambler, is_reset && m_markers_since_reset == markers_per_reset, place(),
                       [&] {
                           return is_reset ? fmt::format("an SR comes {} markers after the last one, not 512",
                                                         m_markers_since_reset)
                                           : std::string("more than 512 markers have come without an SR");
                       });
}

void StreamParser::continue_marker(Symbol control) {
    const bool last = ++m_marker_length == 4;
    if (last ? control != m_marker_kind : control != symbol::bf && control != symbol::cp) {
        framing_error(
            fmt::format("{} is symbol {} of an enhanced marker", name_of(control), m_marker_length));
    }
    if (last) end_marker(true);
}

void StreamParser::end_marker(bool enhanced) {
    if (enhanced && m_marker_kind == symbol::sr) m_key_index = 0;
    m_marker_enhanced = enhanced;
    m_state = State::header;
    m_held.clear();
}

std::uint8_t StreamParser::held_byte(Scrambling scrambling, std::size_t index, int lane) const {
    return lane_symbol(m_held[index], lane) ^
           scrambler_sequence(scrambling)[(m_held_key_index + index) % scrambler_period];
}

bool StreamParser::header_copies_agree(Scrambling scrambling) const {
    for (std::size_t index = 0; index < m_held.size(); ++index) {
        for (int lane = 0; lane < m_setup.lanes; ++lane) {
            if (held_byte(scrambling, index, lane) != held_byte(scrambling, index % 3, 0)) return false;
        }
    }
    return true;
}

/// Works out from a header how the lanes are scrambled. One wrong seed in 16 gives a VB-ID that looks right,
/// and Maud may be anything, so what tells is that Mvid and Maud repeat from one header to the next.
void StreamParser::follow_scrambling() {
    const auto before = m_last_header;
    m_last_header.emplace();
    std::array<int, 3> scores{};
    for (std::size_t kind = 0; kind < scores.size(); ++kind) {
        const auto scrambling = static_cast<Scrambling>(kind);
        const auto& bytes =
            (*m_last_header)[kind] = {held_byte(scrambling, 1, 0), held_byte(scrambling, 2, 0)};
        if (!is_usable_vb_id(held_byte(scrambling, 0, 0)) || !header_copies_agree(scrambling)) continue;
        scores[kind] =
            1 + (before ? int{bytes[0] == (*before)[kind][0]} + int{bytes[1] == (*before)[kind][1]} : 0);
    }
    const auto best = std::max_element(scores.begin(), scores.end());
    const int current = scores[static_cast<std::size_t>(m_scrambling)];
    const int needed = current > 0 ? 3 : before ? 2 : 1;
    if (*best >= needed && *best > current) m_scrambling = static_cast<Scrambling>(best - scores.begin());
}

/// Returns false if the panel cannot read the stream.
bool StreamParser::check_scrambling() {
    if (!m_setup.scrambling && (m_checker.starting_up() || !m_frames.video()))
        m_expected_scrambling = m_scrambling == Scrambling::off ? Scrambling::standard : m_scrambling;
    const Scrambling expected = m_expected_scrambling.value_or(m_scrambling);
    const bool readable = findings().require(Rule::edp_scrambler, m_scrambling == expected, place(), [&] {
        return fmt::format("the stream is {}, but the panel expects it {}", describe(m_scrambling),
                           describe(expected));
    });
    if (!readable) interrupt(here().time);
    return readable;
}

void StreamParser::check_idle_spacing(bool video) {
    const auto last = std::exchange(m_last_idle_marker, video ? std::nullopt : std::optional{m_marker.index});
    if (video || !last || !m_trained) return;
    // Cores differ in whether the marker's own symbols count, and one gap may be cut short by a change.
    const std::int64_t gap = m_marker.index - *last;
    m_odd_idle_gaps = std::abs(gap - idle_marker_spacing) <= 16 ? 0 : m_odd_idle_gaps + 1;
    m_idle_findings.require(
        Rule::edp_framing, m_odd_idle_gaps < 2, {m_marker.time},
        [&] { return fmt::format("idle markers are {} symbols apart, not {}", gap, idle_marker_spacing); },
        "advised: a panel needs only that they come");
}

void StreamParser::end_header() {
    m_state = State::blank;
    follow_scrambling();
    const std::uint8_t vb_id = held_byte(m_scrambling, 0, 0);
    const bool video = (vb_id & vb_id_no_video) == 0;
    // Drivers set the framing and the seed at one end and then the other, so the two may differ while idle.
    if (video && !check_scrambling()) return;
    if (video && !m_enhanced) m_enhanced = m_marker_enhanced;
    findings().require(Rule::edp_framing, !video || m_marker_enhanced == m_enhanced, place(), [&] {
        return fmt::format("the lanes use {} framing, but {} {}", m_marker_enhanced ? "enhanced" : "default",
                           m_setup.enhanced_framing ? "DPCD 101 sets" : "they began with",
                           m_marker_enhanced ? "default" : "enhanced");
    });
    if (!header_copies_agree(m_scrambling)) {
        framing_error("the four copies of VB-ID, Mvid and Maud differ");
    } else if (!is_usable_vb_id(vb_id)) {
        framing_error(fmt::format("VB-ID {:02X} has an interlace, compression or reserved bit set", vb_id));
    } else if (on_header) {
        on_header(m_marker.time, video);
    }
    check_idle_spacing(video);
    if (m_trained) m_frames.header(m_marker, vb_id, held_byte(m_scrambling, 1, 0));
}

void StreamParser::end_packet() {
    if (!m_trained) return;
    const auto read_as = [&](Scrambling scrambling) {
        std::vector<std::vector<std::uint8_t>> lanes(m_setup.lanes);
        for (int lane = 0; lane < m_setup.lanes; ++lane) {
            for (std::size_t i = 0; i < m_held.size(); ++i)
                lanes[lane].push_back(held_byte(scrambling, i, lane));
        }
        return Sdp::from_lanes(lanes);
    };
    Sdp packet = read_as(m_scrambling);
    // A stream may bring a packet before a second header has shown the seed.
    for (const Scrambling other : {Scrambling::standard, Scrambling::assr}) {
        if (!packet.header_sound && m_checker.starting_up()) packet = read_as(other);
    }
    m_packets.take(packet, here().time);
}

void StreamParser::end_msa() {
    if (m_secondary_starts != 2) return;
    const auto lanes = static_cast<std::size_t>(m_setup.lanes);
    const bool whole = m_held.size() == 4 * Msa::group_bytes / lanes;
    findings().require(Rule::edp_msa, whole, place(),
                       [&] { return fmt::format("an MSA has {} bytes, not 36", m_held.size() * lanes); });
    if (!whole) return;
    const auto groups = [&](Scrambling scrambling) {
        Msa::Groups result{};
        for (std::size_t group = 0; group < result.size(); ++group) {
            for (std::size_t i = 0; i < Msa::group_bytes; ++i) {
                result[group][i] = held_byte(scrambling, group / lanes * Msa::group_bytes + i,
                                             static_cast<int>(group % lanes));
            }
        }
        return result;
    };
    const auto spare_bytes_are_zero = [&](Scrambling s) {
        return (groups(s)[2][7] | groups(s)[2][8] | groups(s)[3][8]) == 0;
    };
    // A stream may bring its MSA before a second header has shown the seed.
    for (const Scrambling other : {Scrambling::standard, Scrambling::assr}) {
        if (!spare_bytes_are_zero(m_scrambling) && spare_bytes_are_zero(other)) m_scrambling = other;
    }
    if (m_frames.video() && check_scrambling())
        m_frames.attributes(Msa::from_groups(groups(m_scrambling)), here().time, m_block->symbol_seconds);
}

/// Some sources send FS for a fill of one symbol. What followed it was data after all.
void StreamParser::end_lone_fill() {
    m_state = State::pixels;
    if (m_frames.payload_share().value_or(1) < 0.9) {
        framing_error("an FS has no FE");
        m_line_length = m_fill_data_end;
    } else {
        end_transfer_unit(m_fill_start + 1, m_fill_data_end);
    }
}

void StreamParser::end_transfer_unit(std::int64_t end, std::size_t data_end) {
    const std::int64_t length = end - std::exchange(m_unit_start, end);
    const auto data = static_cast<std::int64_t>(data_end - std::exchange(m_unit_data_start, data_end));
    const std::optional<double> share = m_frames.payload_share();
    if (!share || !m_checker.in_frame()) return;

    // A unit without fill has no FE, so a stretch with little fill may be several units.
    std::uint64_t sizes = 0;
    if (length >= smallest_unit && length <= largest_unit)
        sizes = std::uint64_t{1} << (length - smallest_unit);
    for (int size = smallest_unit; length - data <= 3 && size <= largest_unit; ++size) {
        sizes |= std::uint64_t{length % size == 0} << (size - smallest_unit);
    }
    const bool fits = (sizes & m_possible_unit_sizes) != 0;
    if (fits) m_possible_unit_sizes &= sizes;
    findings().evaluated(Rule::edp_tu);
    const double mean = *share * static_cast<double>(length);
    if (!fits) {
        findings().breach(Rule::edp_tu, place(), [&] {
            return fmt::format("a transfer unit has {} symbols, {}", length,
                               sizes == 0 ? "not 32 to 64" : "unlike those before it");
        });
    } else if (std::abs(static_cast<double>(data) - mean) > 2 + 0.006 * mean) {
        const auto message = [&] {
            return fmt::format("a transfer unit holds {} data symbols where the mean is {:.2f}", data, mean);
        };
        findings().breach(Rule::edp_tu, place(), message, "assumed: within 2 symbols of the mean");
    }
}

}  // namespace panelsim
