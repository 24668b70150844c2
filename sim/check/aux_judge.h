// The one judge of an AUX channel's transactions, whether a kernel log, a wire or a list of frames shows
// them.
#pragma once

#include "models/board/board_monitor.h"
#include "models/edp/aux_request.h"
#include "models/edp/dpcd_registers.h"
#include "models/edp/training/training_checker.h"
#include "sim/check/judging.h"

namespace panelsim {

/// Time stamps must be this fine to prove a wait, the shortest of which is 100 us.
constexpr Time finest_needed_resolution = 10us;

/// A log has only the outcome of a request's tries. A recording has each try.
enum class AuxSource { log, recording };

struct SeenAux {
    AuxTransaction transaction;
    std::int64_t line = 0;     ///< of a text file; 0 on a wire
    std::string failure = {};  ///< such as `timed out`; empty if the panel answered
    bool timed = true;         ///< its times can prove a wait
    bool probe = false;        ///< a throw-away read that wakes the sink
    bool owed_reply = true;    ///< HPD and the supply, where they are shown, say that the panel is there
    Time request_end{};        ///< in a recording
};

/// `line 12: `, or nothing for line 0.
std::string line_prefix(std::int64_t line);

/// The main link of a waveform that has AUX too.
struct RecordedLanes {
    EdpMainLink& link;
    Panel& panel;         ///< the link's, which comes to offer what the recorded one does
    bool joined = false;  ///< AUX configures the link
};

class AuxJudge {
public:
    /// `lanes` are joined to it. The capture must show them from before the link is set up.
    /// `backlight` is that of a board monitor, which the caller finishes.
    AuxJudge(const Judging& judging, Observations& observations, AuxSource source, DpcdBacklight& backlight,
             RecordedLanes* lanes = nullptr);

    void take(const SeenAux& seen);
    /// The history has a gap, in which the panel may have lost its power.
    void forget_link() { m_training.forget_link(); }
    /// The panel comes, or goes and forgets all that it was told.
    void set_present(bool present, Time time);
    void finish(Time end);

    bool ever_answered() const { return m_answered; }
    const TrainingChecker& training() const { return m_training; }

private:
    void hand_to_checkers(const SeenAux& seen);
    void finish_checkers(Time end);
    void set_registers(const SeenAux& write);
    void follow_tries(const SeenAux& seen);
    void check_reply(const SeenAux& seen);
    void check_room_for_mode(Time end);

    const Panel& m_panel;
    Observations& m_observations;
    AuxSource m_source;
    DpcdBacklight& m_backlight;
    RecordedLanes* m_lanes;
    std::optional<DpcdRegisters> m_registers;  ///< only to configure the lanes; the recording has the replies
    TrainingChecker m_training;
    DeferWatch m_defers;
    bool m_answered = false;
    bool m_listening = false;             ///< it has answered since it came or last slept
    std::optional<SeenAux> m_missed;      ///< the first try of a request that the source may yet repeat
    std::optional<SeenAux> m_unanswered;  ///< the first of the failures with which the capture ends
};

/// A capture that shows no training must not pass for lack of evidence. `judge` is null if it has no AUX.
void require_a_training(const AuxJudge* judge, Findings& findings, Time end, std::string_view remedy);

}  // namespace panelsim
