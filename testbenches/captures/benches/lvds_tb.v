// For Icarus. A bit takes 2 ns. The lanes are Z, then X, then carry three frames and a half.
`timescale 1ns / `PRECISION
module tb;

  logic       clk = 1'b0, rst_n = 1'b0, driven = 1'b0, blank_colour = 1'b0, spoilt = 1'b0;
  logic       sent_clk;
  logic [2:0] sent;
  wire        pair_clk = driven ? sent_clk : 1'bz;
  wire  [2:0] pairs    = driven ? sent ^ {2'b00, spoilt ? 1'bx : 1'b0} : 3'bzzz;
  wire  [0:2] rising   = {pairs[2], pairs[1], pairs[0]};
  wire        first = pairs[0], second = pairs[1], third = pairs[2];

  lvds_sender u_sender (
    .clk_i          (clk),
    .rst_ni         (rst_n),
    .blank_colour_i (blank_colour),
    .lvds_clk_p     (sent_clk),
    .lvds_data_p    (sent)
  );

  always #1 clk = !clk;

  initial begin
    $dumpfile("dump");
    $dumpvars;
    if ($test$plusargs("x_in_blanking")) blank_colour = 1'bx;
    #20 driven = 1'b1;
    #20 rst_n = !$test$plusargs("held_in_reset");
    // Line 2 of the second frame
    #(14 * 40 * 14 + 100) spoilt = $test$plusargs("x_in_picture");
    #14 spoilt = 1'b0;
    if ($test$plusargs("long")) #100_000;
    #(14 * 40 * 26) $finish;
  end

  // The board's signals, at the times in ns that the plusargs give
  logic lcd_vdd = 1'b0, bl_en = 1'b0;
  real  supply  = 0.0;
  int   vdd_at = 1, backlight_at = 15000;

  initial begin
    if ($value$plusargs("vdd_at=%d", vdd_at)) begin end
    #vdd_at lcd_vdd = 1'b1;
    supply = $test$plusargs("low_supply") ? 2.9 : 3.3;
  end

  initial begin
    if ($value$plusargs("backlight_at=%d", backlight_at)) begin end
    #backlight_at bl_en = 1'b1;
  end

endmodule
