// Files from Verilator, GHDL and sigrok-cli. What does not depend on the writer is tested with Icarus.
#include "testbenches/captures/capture_test.h"

namespace panelsim {
namespace {

using Writers = CaptureTest;

TEST_F(Writers, Verilator) {
    SKIP_WITHOUT_PROGRAM("verilator");
    // Verilator's own Makefile would compile its runtime for each format, and optimise it.
    const std::string compile = "runtime=$(verilator --getenv VERILATOR_ROOT)/include && g++ -w -I$runtime ";
    shell(compile + "-c $runtime/verilated.cpp $runtime/verilated_threads.cpp");
    for (const auto& [format, option, writer] :
         {std::array<std::string, 3>{"vcd", "--trace", "VerilatedVcdC"},
          {"fst", "--trace-fst", "VerilatedFstC"}}) {
        shell("verilator --cc --Mdir " + format + " " + option + bench("lvds_sender.sv"));
        shell("cat " + format + "/*.cpp" + bench("verilator_main.cpp") + "> all.cpp");
        shell(compile + "-I" + format + " -DTRACE=" + writer + " -include verilated_" + format +
              "_c.cpp all.cpp verilated.o verilated_threads.o -lz -pthread && ./a.out wave." + format);
        expect_clean_frames(check("wave." + format));
        expect_clean_frames(check("wave." + format + " --clock lvds_sender.lvds_clk_p --lanes lvds_data_p"));
    }
}

TEST_F(Writers, Ghdl) {
    SKIP_WITHOUT_PROGRAM("ghdl");
    shell("ghdl -c" + bench("lvds_tb.vhd") + "-r tb --vcd=wave.vcd --fst=wave.fst");
    for (const std::string file : {"wave.vcd", "wave.fst"}) {
        expect_clean_frames(check(file));
        expect_clean_frames(check(file + " --clock lvds_clk_p --lanes rising"));
    }
}

TEST_F(Writers, Sigrok) {
    SKIP_WITHOUT_PROGRAM("sigrok-cli");
    // A logic analyser's samples, three to a bit, with the clock on channel 0.
    std::string samples;
    for (int at = 0; at < 40 * 40; ++at) {
        const int x = at % 40;
        const int y = at / 40 % 12;
        const unsigned de = x < width && y < height ? 1 : 0;
        const auto [red, green, blue] = colour_at(x * de, y * de);
        const std::array words{0b1100011U, green << 6 | red, blue << 5 | green >> 1, de << 6 | blue >> 2};
        for (int bit = 6; bit >= 0; --bit) {
            unsigned sample = 0;
            for (int channel = 0; channel < 4; ++channel) sample |= (words[channel] >> bit & 1) << channel;
            samples.append(3, static_cast<char>(sample));
        }
    }
    m_folder.write("samples", samples);
    const std::string sigrok = "sigrok-cli -I binary:numchannels=4:samplerate=1200000000 -i samples -O vcd";
    shell(sigrok + " -o wave.vcd");
    expect_refusal("wave.vcd", "libsigrok.3");
    expect_clean_frames(check("wave.vcd --clock 0 --lanes 1,2,3"), 2.5e-9);
    expect_clean_frames(check("-", sigrok + " -C 0=CLK+,1=D0+,2=D1+,3=D2+"), 2.5e-9);
}

}  // namespace
}  // namespace panelsim
