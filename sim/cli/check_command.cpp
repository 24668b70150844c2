#include "sim/check/check.h"
#include "sim/cli/commands.h"
#include "sim/cli/shared_options.h"
#include "sim/io/interrupt.h"

namespace panelsim {

int check_command(const Invocation& invocation) {
    CommandLine line(
        "check FILE|- --panel PANEL [options]",
        "Judges a capture of your own transmitter: a VCD, FST or CSV waveform, eDP symbols as text, a list "
        "of AUX frames, or a Linux kernel log with DisplayPort debugging on. It may be compressed with gzip "
        "or xz.",
        {"check dump.vcd --panel b116xw03 --clock tb.clk_p --lanes tb.d_p --expect sent.png",
         "check lanes.txt --panel b156han07 --link-rate 5.4Gbps", "check dmesg.log --panel generic-edp",
         "check digital.csv --panel generic-edp --aux 'Channel 0' --hpd 'Channel 1'"});
    line.value("panel", "PANEL", "a built-in name or model, or FILE[:NAME] as for run")
        .value("clock", "SIGNAL", "the clock lane, or the eDP symbol clock; a full path or a unique suffix")
        .value("lanes", "SIGNAL,...", "the data lanes from lane 0 on, or one bus; none judges AUX alone")
        .value("k-flags", "SIGNAL,...", "the eDP lanes are bytes, and these bits mark their control symbols")
        .value("force-disparity", "SIGNAL,...", "bits that mark the bytes to be coded at --disparity")
        .value("disparity", "SIGNAL,...", "bits that are 1 for positive; without them it is negative")
        .value("timescale", "TIME", "the unit of the file's times, if it gives none or a wrong one")
        .value("link-rate", "RATE", "the eDP bit rate, for symbol text")
        .flag("vrr", "the eDP source uses variable refresh")
        .value("expect", "PICTURE.png", "compare each frame with this picture, and diagnose a mismatch")
        .value("vdd", "SIGNAL", "the panel's supply: one bit, a real in volts, or none")
        .value("vled", "SIGNAL", "the LED supply, likewise")
        .value("backlight", "SIGNAL", "the backlight enable, likewise")
        .value("pwm", "SIGNAL", "the backlight PWM, likewise")
        .value("lamp", "SIGNAL", "a cold-cathode lamp's current: a real in amperes, one bit, or none")
        .value("aux", "SIGNAL,...", "AUX as one wire or two, or none; in a kernel log, the channel to judge")
        .value("aux-enable", "SIGNAL", "the output enable of the first AUX wire; ~SIGNAL if it is active low")
        .value("hpd", "SIGNAL", "HPD: one bit, a real in volts, or none");
    add_common_options(line);
    add_wave_options(line);
    line.parse(invocation.arguments, 1, 1);

    CheckRequest request;
    request.file = line.operands().front();
    request.run.panel = line.text("panel");
    apply_common_options(line, request.run);
    request.clock = line.text("clock");
    request.lanes = line.text("lanes");
    request.byte_flags = {line.text("k-flags"), line.text("force-disparity"), line.text("disparity")};
    request.board_pins = {{BoardPin::vdd, line.text("vdd")},
                          {BoardPin::vled, line.text("vled")},
                          {BoardPin::enable, line.text("backlight")},
                          {BoardPin::pwm, line.text("pwm")},
                          {BoardPin::lamp, line.text("lamp")}};
    if (line.has("timescale"))
        request.timescale =
            from_seconds(Fields({}).item("--timescale", line.text("timescale"), Unit::second, 1e-15, 100));
    if (line.has("link-rate"))
        request.link_rate_bps =
            Fields({}).item("--link-rate", line.text("link-rate"), Unit::bit_rate, 1e8, 2e10);
    request.variable_refresh = line.has("vrr");
    request.aux = {line.text("aux"), line.text("aux-enable"), line.text("hpd")};
    request.expected_picture = line.text("expect");
    const std::string file_name = std::filesystem::path(request.file).filename().string();
    request.out = read_out_folder(
        line, "check-" + (request.file == "-" ? "stdin" : file_name.substr(0, file_name.find('.'))));
    request.wave = read_wave_options(line);
    request.command = invocation.command;
    request.show_progress = true;
    catch_interrupts();
    return conclude(line, run_check(request), *request.out);
}

}  // namespace panelsim
