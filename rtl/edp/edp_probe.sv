// For waveforms: lane 0's word, with the states that the pacer and the framer had when they made it.
`include "edp_pkg.svh"

module edp_probe (
  input  logic           clk_link_i,

  input  edp_pkg::pace_e pace_i,   // four clocks before the word
  input  logic [2:0]     phase_i,  // three clocks before it
  input  logic [9:0]     level_i,
  input  logic [3:0]     k_i,
  input  logic [31:0]    bytes_i,

  output logic [51:0]    probe_o   // {level, phase, pace, K flags, bytes}
);

  logic [17:0] states_q;  // {phase, pace} of three words
  logic [2:0]  pace_q;

  always_ff @(posedge clk_link_i) begin
    states_q <= {states_q[11:0], phase_i, pace_q};
    pace_q   <= pace_i;
  end

  assign probe_o = {level_i, states_q[17:12], k_i, bytes_i};

endmodule
