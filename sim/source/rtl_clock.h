// Clocking a Verilated model with one evaluation for each cycle.
//
// Our RTL uses rising edges only, so evaluating the falling one does nothing but record the pin's level.
// Writing that record directly halves the evaluations. Verilator 5.006 and 5.032 name the record
// differently. Where a release has neither name, the falling edge is evaluated as usual, and the build warns.
#pragma once

#include <cstdint>
#include <type_traits>

namespace panelsim {

template <typename Model>
class RtlClock {
public:
    RtlClock(Model& model, std::uint8_t& pin, std::uint8_t* recorded_level)
        : m_model(model), m_pin(pin), m_recorded(recorded_level) {}

    /// The edge takes effect at the model's next evaluation, together with any other clock's.
    void raise() const { m_pin = 1; }
    void lower() const {
        m_pin = 0;
        if (m_recorded != nullptr) {
            *m_recorded = 0;
        } else {
            m_model.eval();
        }
    }
    void tick() const {
        raise();
        m_model.eval();
        lower();
    }

private:
    Model& m_model;
    std::uint8_t& m_pin;
    std::uint8_t* m_recorded;
};

template <typename Root>
[[deprecated("panelsim does not know this Verilator, and evaluates falling edges too: right, but slower")]]
std::uint8_t* slow_path(Root* /*root*/) {
    return nullptr;
}

template <typename Root, typename OldName, typename NewName>
std::uint8_t* recorded_level(Root* root, OldName old_name, NewName new_name) {
    if constexpr (std::is_invocable_v<OldName, Root*>) {
        return old_name(root);
    } else if constexpr (std::is_invocable_v<NewName, Root*>) {
        return new_name(root);
    } else {
        return slow_path(root);
    }
}

}  // namespace panelsim

#define PANELSIM_RTL_MEMBER(name) [](auto* root) -> decltype(&root->name) { return &root->name; }

/// The RtlClock of a model's input `port`. The model's root class must be included.
#define PANELSIM_RTL_CLOCK(model, port)                                                         \
    panelsim::RtlClock(                                                                         \
        (model), (model).port,                                                                  \
        panelsim::recorded_level((model).rootp, PANELSIM_RTL_MEMBER(__Vtrigrprev__TOP__##port), \
                                 PANELSIM_RTL_MEMBER(__Vtrigprevexpr___TOP__##port##__0)))
