// A waveform of an eDP link: the lanes as buses, AUX, or both.
#include <fmt/core.h>

#include "models/core/error.h"
#include "models/core/text.h"
#include "sim/check/aux_recording.h"
#include "sim/check/board_signals.h"
#include "sim/check/bus_sampler.h"
#include "sim/check/capture/link_names.h"
#include "sim/check/lane_judge.h"

namespace panelsim {
namespace {

/// Lanes that a source leaves at zero beside a working one are switched off. 0 if all are.
int lanes_in_use(const std::vector<std::uint64_t>& symbols) {
    constexpr std::size_t longest_lag = 32;
    const auto first =
        std::find_if(symbols.begin(), symbols.end(), [](std::uint64_t word) { return word != 0; });
    if (static_cast<std::size_t>(symbols.end() - first) < longest_lag) return 0;
    std::uint64_t any = 0;
    for (const std::uint64_t word : symbols) any |= word;
    return any >> 20 != 0 ? 4 : any >> 10 != 0 ? 2 : 1;
}

void note_signals(Judging& judging, const WaveHeader& header, const EdpLinkSignals& signals) {
    std::vector<std::string> names;
    for (const SignalBits& lane : signals.lanes) names.push_back(signal_name(header, lane));
    judging.observations.notes.push_back(
        fmt::format("Clock {}, lanes {}", signal_name(header, {signals.clock}), join(names, ",")));
    if (!signals.k_flags.empty())
        judging.observations.notes.emplace_back("The lanes are bytes, and their 8b/10b coding is panelsim's");
}

/// Gathers the sampled symbols into bursts, and hands them to the judge in their turn.
class WaveLanes {
public:
    WaveLanes(Judging& judging, const WaveHeader& header, const EdpLinkSignals& signals,
              std::vector<WaveWatch>& watches)
        : m_request(judging.request),
          m_lanes(static_cast<int>(signals.lanes.size())),
          m_sampler(header, signals, watches),
          m_judge(judging, m_lanes,
                  Frequency{m_request.link_rate_bps.value_or(placeholder_rate_bps) / 10}.period()) {
        note_signals(judging, header, signals);
    }

    void keep_step_with(AuxRecording& aux) {
        m_aux = &aux;
        aux.offer_lanes(m_judge.recorded());
    }

    void take(const WaveChange& change) {
        constexpr std::size_t burst_symbols = 2048;
        m_sampled.clear();
        if (!m_sampler.take(change, m_sampled)) return;
        notice_stop(change.time);
        if (m_burst.bits.size() >= burst_symbols) send(change.time);
        m_period = change.time - std::exchange(m_last_edge, change.time);
        if (m_burst.bits.empty()) m_burst.start = change.time;
        m_burst.bits.insert(m_burst.bits.end(), m_sampled.begin(), m_sampled.end());
    }

    /// The clock has had no edge up to `now`.
    void notice_stop(Time now) {
        if (m_burst.bits.empty() || m_period <= Time{} || (now - m_last_edge) / 8 <= m_period) return;
        flush();
        if (m_aux == nullptr) return m_judge.lose_signal(m_burst.end);
        m_aux->at(m_burst.end, [this, time = m_burst.end] { m_judge.lose_signal(time); });
    }

    void flush() { send(m_last_edge + m_period); }
    Time sent_until() const { return m_burst.end; }
    bool has_gaps() const { return m_sampler.has_gaps(); }
    LaneJudge& judge() { return m_judge; }

private:
    void send(Time end) {
        if (m_burst.bits.empty()) return;
        m_burst.end = end;
        if (const std::optional<double> rate = m_request.link_rate_bps) {
            m_burst.start = Frequency{*rate / 10}.duration_of(m_symbols_sent);
            m_symbols_sent += static_cast<std::int64_t>(m_burst.bits.size());
            m_burst.end = Frequency{*rate / 10}.duration_of(m_symbols_sent);
        }
        m_aux == nullptr ? deliver(m_burst) : m_aux->at(end, [this, burst = m_burst] { deliver(burst); });
        m_burst.bits.clear();
    }

    void deliver(const EdpBurst& burst) {
        if (!m_judge.started() && lanes_in_use(burst.bits) != 0)
            m_judge.start(m_request.lanes.empty() ? lanes_in_use(burst.bits) : m_lanes, burst.start);
        if (m_judge.started() && burst.end > burst.start) m_judge.receive(burst);
    }

    const CheckRequest& m_request;
    int m_lanes;
    BusSampler m_sampler;
    LaneJudge m_judge;
    AuxRecording* m_aux = nullptr;
    EdpBurst m_burst;
    Time m_last_edge{};
    Time m_period{};
    std::int64_t m_symbols_sent = 0;
    std::vector<std::uint64_t> m_sampled;
};

AuxSignals choose_aux(Judging& judging, const WaveHeader& header) {
    const CheckRequest& request = judging.request;
    AuxSignals signals = find_aux_signals(header, request.aux, judging.observations.notes);
    if (!request.link_rate_bps || signals.wires.empty()) return signals;
    if (!(request.aux.wires + request.aux.hpd).empty())
        throw InputError("--link-rate replaces the waveform's own time, so AUX cannot be judged with it");
    judging.observations.notes.emplace_back(
        "AUX is left out, since --link-rate replaces the waveform's own time");
    return {};
}

/// Empty where AUX is judged alone. Buses that may be lanes are passed over only if the user has named AUX.
std::optional<EdpLinkSignals> choose_lanes(const CheckRequest& request, const WaveHeader& header,
                                           bool has_aux) {
    const ByteFlagNames& flags = request.byte_flags;
    const bool needs_lanes =
        !(request.clock + flags.k_flags + flags.force_disparity + flags.disparity + request.expected_picture)
             .empty() ||
        request.link_rate_bps || request.variable_refresh;
    const bool left_out = lower(request.lanes) == "none";
    if (left_out && needs_lanes)
        throw InputError("--lanes none leaves only AUX, so the options for the lanes have no effect");
    const bool asked_for = !left_out && (needs_lanes || !request.lanes.empty());
    const bool has_buses =
        std::any_of(header.variables.begin(), header.variables.end(), [](const WaveVariable& variable) {
            return variable.kind == WaveVariable::Kind::logic && (variable.width >= 8 || variable.msb >= 7);
        });
    const bool aux_named = has_aux && !request.aux.wires.empty();
    if (!asked_for &&
        (left_out || !has_buses || (aux_named && find_link_names(header, LinkKind::edp).lanes.empty()))) {
        if (!has_aux) fail_no_aux(header);
        return std::nullopt;
    }
    try {
        return find_edp_signals(header, request.clock, request.lanes, flags);
    } catch (const InputError& error) {
        if (asked_for) throw;
        throw InputError(fmt::format("{}\nTo judge AUX alone, give --lanes none", error.what()));
    }
}

}  // namespace

void judge_edp_wave(Judging& judging, ByteStream stream) {
    const CheckRequest& request = judging.request;
    const std::unique_ptr<WaveReader> reader = open_wave(std::move(stream), request.timescale);
    const WaveHeader& header = reader->header();
    const AuxSignals aux_signals = choose_aux(judging, header);
    std::vector<WaveWatch> watches;
    std::optional<WaveLanes> lanes;
    if (const auto signals = choose_lanes(request, header, !aux_signals.wires.empty()))
        lanes.emplace(judging, header, *signals, watches);
    // With --link-rate the lanes are on a time scale of their own, and the board's signals cannot be held
    // against them.
    std::optional<BoardSignals> board;
    if (!request.link_rate_bps) board.emplace(judging, header, watches);
    std::optional<AuxRecording> aux;
    if (board && !aux_signals.wires.empty())
        aux.emplace(judging, header, aux_signals, board->dpcd_backlight(), watches);
    if (aux && lanes) lanes->keep_step_with(*aux);
    reader->watch(watches);

    bool powered = true;
    for (std::vector<WaveChange> changes; reader->read(changes);) {
        for (const WaveChange& change : changes) {
            if (board && board->watches(change.watch)) {
                powered = board->take(change);
                if (aux) aux->supply(powered, change.time);
            }
            if (aux) aux->take(change);
            if (lanes) lanes->take(change);
        }
        if (aux && lanes) lanes->notice_stop(reader->time_reached());
        Time judged = aux ? aux->advance(reader->time_reached()) : Time::max();
        if (lanes) judged = std::min(judged, lanes->sent_until());
        if (!judging.reached(judged)) return judging.finish_recording(judged);
    }
    if (lanes) lanes->flush();
    const Time end = std::max(lanes ? lanes->sent_until() : Time{},
                              request.link_rate_bps ? Time{} : reader->time_reached());
    if (aux) aux->finish(end);
    if (aux && lanes && lanes->has_gaps() && judging.observations.findings.any(Severity::error)) {
        judging.observations.notes.emplace_back(
            "Where their clock is X the lanes count as silent. If they were only not recorded there, --lanes "
            "none judges AUX alone");
    }
    const LinkActivity activity = lanes ? lanes->judge().finish(end, powered) : LinkActivity{};
    if (board) board->finish(activity, end);
    judging.note_end(reader->cut_short(), end);
    judging.finish_recording(end);
}

}  // namespace panelsim
