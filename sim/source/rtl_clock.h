// Clocking a Verilated model with one evaluation for each cycle.
//
// Our RTL uses rising edges only, so evaluating the falling one does nothing but record the pin's level.
// Writing that record directly halves the evaluations. Where a Verilator release names the record
// differently, the falling edge is evaluated as usual.
#pragma once

#include <cstdint>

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

template <typename Root, typename Find>
auto recorded_level(Root* root, Find find, int /*preferred*/) -> decltype(find(root)) {
    return find(root);
}

template <typename Root, typename Find>
std::uint8_t* recorded_level(Root* /*root*/, Find /*find*/, long /*fallback*/) {
    return nullptr;
}

}  // namespace panelsim

/// The RtlClock of a model's input `port`. The model's root class must be included.
#define PANELSIM_RTL_CLOCK(model, port)                                                         \
    panelsim::RtlClock(                                                                         \
        (model), (model).port,                                                                  \
        panelsim::recorded_level((model).rootp,                                                 \
                                 [](auto* root) -> decltype(&root->__Vtrigrprev__TOP__##port) { \
                                     return &root->__Vtrigrprev__TOP__##port;                   \
                                 },                                                             \
                                 0))
