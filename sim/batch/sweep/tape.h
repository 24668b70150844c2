// What a transmitter sent, shared between the child processes of a sweep.
//
// Points that differ only in the channel get the same bits from the RTL, so one simulates it and the others
// play it back. Channel and panel are simulated for every point all the same.
#pragma once

#include <memory>

#include "sim/source/source.h"

namespace panelsim {

class Tape {
public:
    Tape(const Tape&) = delete;
    Tape& operator=(const Tape&) = delete;
    virtual ~Tape();

    /// Gives the source a transmitter that plays the tape as far as it goes, and from there on adds to it.
    virtual void attach(Source& source) = 0;
    /// Lets other processes play what this one has added. Call it once the run has a verdict: a user's RTL
    /// may give a reason why its run must not be judged, which a playback would never hear of.
    virtual void publish() = 0;
    /// Whether it has filled up with what earlier points sent, so that later ones are better served by a new
    /// one.
    virtual bool is_spent() const { return false; }

protected:
    static constexpr std::size_t memory_bytes = 256 << 20;

    /// Throws std::bad_alloc.
    Tape();
    /// All zeros at first. Pages are taken only as they are written.
    std::uint8_t* memory() const { return m_memory; }

private:
    std::uint8_t* m_memory;
};

}  // namespace panelsim
