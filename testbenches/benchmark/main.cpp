// The two yardsticks of scripts/benchmark: the RTL with no panel, in a bare loop or under sc_clocks.
#include <Vsc_edp_tx.h>
#include <Vsc_lvds_source.h>

#include <cstdio>
#include <map>

#include "sim/source/edp_transmitter.h"
#include "sim/source/edp_words.h"
#include "sim/source/lvds_transmitter.h"
#include "sim/source/video_bundles.h"

namespace panelsim {
namespace {

using namespace sc_core;

constexpr double symbol_hz = 540e6;

using ModeBits = sc_dt::sc_bv<162>;
using PixelBits = sc_dt::sc_bv<120>;
using MsaBits = sc_dt::sc_bv<144>;
using PacketBits = sc_dt::sc_bv<288>;
using SymbolBits = sc_dt::sc_bv<160>;

std::uint64_t bare_lvds(const RunConfig& config) {
    const Mode& mode = config.video.mode;
    const auto transmitter = make_lvds_rtl(config);
    std::vector<std::uint8_t> line(7 * static_cast<std::size_t>(mode.h.total()));
    std::uint64_t sum = 0;
    transmitter->start(mode);
    for (int y = 0; y < config.frames * mode.v.total(); ++y) {
        transmitter->run(mode.h.total(), {{line.data(), nullptr}});
        sum += line[line.size() / 2] & 7;
    }
    return sum;
}

std::uint64_t bare_edp(const RunConfig& config) {
    const Mode& mode = config.video.mode;
    const auto transmitter = make_edp_rtl(config);
    const double ratio = mode.pixel_clock.hz() / symbol_hz;
    std::vector<std::uint64_t> symbols(2048);
    transmitter->start(mode, {4, 0, true, true, true}, ratio);
    for (double left = config.frames * to_seconds(mode.frame_time()) * symbol_hz; left > 0; left -= 2048) {
        transmitter->run(symbols.size(), ratio, symbols.data(), nullptr);
    }
    return transmitter->status().video_active ? symbols[0] : 0;
}

/// Gives each port of a model that is still unbound a signal, with the value that `values` has for its name.
class PortSignals {
public:
    PortSignals(const sc_module& model, const std::map<std::string, std::uint64_t>& values) {
        for (sc_object* port : model.get_child_objects()) {
            const std::string name = port->basename();
            if (name.rfind("clk_", 0) == 0) continue;
            const std::uint64_t value = values.count(name) != 0 ? values.at(name) : 0;
            bind<bool>(port, name, value != 0);
            bind(port, name, static_cast<std::uint32_t>(value));
            bind<std::uint64_t>(port, name, value);
            // Verilator gives wide ports no names, but each has a width of its own.
            bind<ModeBits>(port, "mode_i", 0);
            bind<PixelBits>(port, "pixels_i", 0);
            bind<MsaBits>(port, "msa_i", 0);
            bind<PacketBits>(port, name, 0);
            bind<SymbolBits>(port, "symbols_o", 0);
        }
    }

    template <typename T>
    sc_signal<T>& named(const std::string& name) {
        return dynamic_cast<sc_signal<T>&>(*m_signals.at(name));
    }

private:
    template <typename T>
    void bind(sc_object* port, const std::string& name, T value) {
        auto* input = dynamic_cast<sc_in<T>*>(port);
        auto* output = dynamic_cast<sc_out<T>*>(port);
        if (input == nullptr && output == nullptr) return;
        auto signal = std::make_unique<sc_signal<T>>(name.c_str(), value);
        input != nullptr ? input->bind(*signal) : output->bind(*signal);
        m_signals[name] = std::move(signal);
    }

    std::map<std::string, std::unique_ptr<sc_interface>> m_signals;
};

template <typename Output>
struct PinReader : sc_module {
    PinReader(const sc_module_name& name, sc_clock& clock, sc_signal<Output>& pins)
        : sc_module(name), m_pins(pins) {
        SC_HAS_PROCESS(PinReader);
        SC_METHOD(read);
        sensitive << clock.posedge_event();
    }
    void read() {
        if constexpr (std::is_integral_v<Output>) {
            sum += m_pins.read();
        } else {
            sum += m_pins.read().get_word(0);
        }
    }

    sc_signal<Output>& m_pins;
    std::uint64_t sum = 0;
};

int pixels_log2_of(const RunConfig& config) {
    return pixels_log2(config.video.mode, config.video.mode.pixel_clock.hz() / symbol_hz);
}

std::map<std::string, std::uint64_t> port_values(const RunConfig& config) {
    std::uint64_t picture = 0;
    picture_bundle(config.video).write(picture);
    return {{"picture_i", picture},    {"pixels_log2_i", pixels_log2_of(config)},
            {"video_enable_i", 1},     {"clock_pattern_i", 0b1100011},
            {"lane_count_i", 4},       {"bpc_i", 8},
            {"tu_size_i", 64},         {"sr_interval_i", 512},
            {"scramble_i", 1},         {"lane_skew_i", 1},
            {"enhanced_framing_i", 1}, {"assr_i", 1}};
}

template <typename Output, typename Model>
std::uint64_t under_sc_clocks(const RunConfig& config, Model& model, sc_in<bool>& fast_port, Frequency fast,
                              const char* reset, const char* output) {
    const auto period = [](Frequency frequency) { return sc_time::from_value(frequency.period().count()); };
    const bool lvds = config.panel.link == LinkType::lvds;
    sc_clock fast_clock("fast_clock", period(fast));
    sc_clock pixel_clock(
        "pixel_clock",
        lvds ? 3.5 * period(fast) : period(config.video.mode.pixel_clock / (1 << pixels_log2_of(config))));
    model.clk_pix_i(pixel_clock);
    fast_port(fast_clock);
    PortSignals signals(model, port_values(config));
    const Mode& mode = config.video.mode;
    std::array<std::uint32_t, 6> words{};
    mode_bundle(mode, 0, mode.v.active, mode.v.total()).write(words);
    ModeBits bits;
    for (int word = 0; word < bits.size(); ++word) bits.set_word(word, words.at(word));
    signals.named<ModeBits>("mode_i").write(bits);
    PinReader<Output> reader("reader", fast_clock, signals.named<Output>(output));
    sc_start(1, SC_US);
    signals.named<bool>(reset).write(true);
    sc_start(config.frames * to_seconds(config.video.mode.frame_time()), SC_SEC);
    return reader.sum;
}

std::uint64_t run_yardstick(bool bare, const RunConfig& config) {
    const bool lvds = config.panel.link == LinkType::lvds;
    if (bare) return lvds ? bare_lvds(config) : bare_edp(config);
    sc_set_time_resolution(1, SC_FS);
    Verilated::defaultContextp()->threads(1);
    if (lvds) {
        Vsc_lvds_source model("rtl");
        return under_sc_clocks<std::uint32_t>(config, model, model.clk_ddr_i,
                                              config.video.mode.pixel_clock * 3.5, "rst_pix_ni", "data_o");
    }
    Vsc_edp_tx model("rtl");
    return under_sc_clocks<SymbolBits>(config, model, model.clk_link_i,
                                       Frequency{symbol_hz / symbols_per_word}, "rst_ni", "symbols_o");
}

}  // namespace
}  // namespace panelsim

int sc_main(int argc, char* argv[]) {
    if (argc != 4) {
        std::fputs("usage: yardstick bare|sc_clock PANEL FRAMES\n", stderr);
        return 2;
    }
    panelsim::RunRequest request;
    request.panel = argv[2];
    request.frames = std::stoi(argv[3]);
    // Silent outputs would mean that the RTL had been timed doing nothing.
    return panelsim::run_yardstick(std::string(argv[1]) == "bare", panelsim::resolve(request)) == 0 ? 1 : 0;
}
