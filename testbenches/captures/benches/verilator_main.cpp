// Clocks lvds_sender for three frames and a half, at 2 ns a bit. TRACE is the class that writes the file.
#include <Vlvds_sender.h>
#include <verilated_fst_c.h>
#include <verilated_vcd_c.h>

int main(int, char* argv[]) {
    Verilated::traceEverOn(true);
    Vlvds_sender sender;
    TRACE trace;
    sender.trace(&trace, 99);
    trace.open(argv[1]);
    for (std::uint64_t ns = 0; ns < 14 * 40 * 40; ++ns) {
        sender.clk_i = ns % 2;
        sender.rst_ni = ns > 20;
        sender.eval();
        trace.dump(1000 * ns);
    }
    trace.close();
}
