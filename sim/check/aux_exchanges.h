// Pairs the frames of a recording into requests and replies, and judges what only single frames show.
#pragma once

#include "models/edp/manchester.h"
#include "sim/check/aux_judge.h"

namespace panelsim {

/// A list gives a frame one time, for both its start and its end, and no half-bit.
struct RecordedFrame {
    AuxFrame frame;
    std::int64_t line = 0;
    bool timed = true;
};

class AuxExchanges {
public:
    AuxExchanges(Observations& observations, std::function<void(const SeenAux&)> on_exchange)
        : m_observations(observations), m_on_exchange(std::move(on_exchange)) {}

    void take(const RecordedFrame& recorded);
    /// No further frame starts before `time`. Returns the time before which no further exchange does.
    Time settle(Time time);
    void finish(Time end);

    bool any_request() const { return m_any_request; }

private:
    struct Request {
        RecordedFrame recorded;
        AuxTransaction transaction;
        std::string fault;
    };

    bool answers_request(const AuxFrame& frame, bool reads_as_request) const;
    void check_request(const Request& request, bool accepted);
    void check_reply(const AuxFrame& reply);
    void close(const RecordedFrame* reply);
    void warn(Rule rule, const RecordedFrame& recorded, const std::string& message, const char* origin);

    Observations& m_observations;
    std::function<void(const SeenAux&)> m_on_exchange;
    std::optional<Request> m_request;
    bool m_any_request = false;
    bool m_any_reply = false;
    bool m_all_inverted = true;
};

}  // namespace panelsim
