// The keys of the x^16 + x^5 + x^4 + x^3 + 1 scrambler, which all lanes share. Latency is one clock.
//
// It steps on every symbol and restarts after each SR, so it needs no reset: a stream begins with one.
`include "edp_pkg.svh"

module edp_scrambler (
  input  logic        clk_link_i,

  input  logic        enable_i,
  input  logic        assr_i,     // eDP's alternate seed

  input  logic [3:0]  k_i,
  input  logic [3:0]  restart_i,  // one slot at most
  output logic [31:0] keys_o      // zero for control symbols
);

  // The register is kept mirrored, so that its low byte is the key as it stands.
  localparam logic [15:0] Seed     = 16'hffff;
  localparam logic [15:0] AssrSeed = 16'h7fff;

  // Eight steps at once. No tap reaches the output within eight steps.
  function automatic logic [15:0] advance(input logic [15:0] lfsr);
    logic [15:0] out;
    out     = {8'd0, lfsr[7:0]};
    advance = (lfsr >> 8) ^ (out << 8) ^ (out << 5) ^ (out << 4) ^ (out << 3);
  endfunction

  logic [15:0] lfsr_q;

  always_ff @(posedge clk_link_i) begin : step
    logic [15:0] at1, at2, at3, at4, seed0, seed1, seed2, seed3;
    logic [31:0] keys;
    at1 = advance(lfsr_q);
    at2 = advance(at1);
    at3 = advance(at2);
    at4 = advance(at3);

    if (restart_i != '0) begin
      seed0 = assr_i ? AssrSeed : Seed;
      seed1 = advance(seed0);
      seed2 = advance(seed1);
      seed3 = advance(seed2);
      if (restart_i[3])      {at1, at2, at3, at4} = {seed0, seed1, seed2, seed3};
      else if (restart_i[2]) {at2, at3, at4}      = {seed0, seed1, seed2};
      else if (restart_i[1]) {at3, at4}           = {seed0, seed1};
      else                   at4                  = seed0;
    end

    keys = {lfsr_q[7:0], at1[7:0], at2[7:0], at3[7:0]};
    if (k_i != '0) keys = keys & ~edp_pkg::flagged_slots(k_i);
    keys_o <= enable_i ? keys : '0;
    lfsr_q <= at4;
  end

`ifndef SYNTHESIS
  OneRestartAtMost_A: assert property (@(posedge clk_link_i) $onehot0(restart_i));
`endif

endmodule
