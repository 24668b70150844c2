// Holds what the sink can do, and grants the host's wishes by it.
//
// The outputs follow a take by one clock. The copy at DPCD 2200 replaces the one at 000 unless its revision
// is lower, as it is where a sink answers with zeros.
module edp_link_caps (
  input  logic         clk_aux_i,
  input  logic         clear_i,              // nothing is granted until the next take_base_i

  input  logic         take_base_i,          // data_i is DPCD 000 to 00E
  input  logic         take_extended_i,      // 2200 to 220E
  input  logic         take_rates_i,         // 010 to 01F
  input  logic [127:0] data_i,

  // See edp_link_control
  input  logic         want_tps3_i,
  input  logic         want_tps4_i,
  input  logic         want_assr_i,
  input  logic         want_enhanced_framing_i,
  input  logic         want_fast_training_i,
  input  logic         want_downspread_i,
  input  logic         want_ignore_msa_i,
  input  logic         assume_assr_i,
  input  logic         assume_enhanced_framing_i,
  input  logic         assume_fast_training_i,

  // The sink
  output logic         dpcd14_o,
  output logic [7:0]   rate_code_o,
  output logic [4:0]   lanes_o,
  output logic [127:0] rate_table_o,         // zero if there is none
  output logic [2:0]   interval_o,           // in 4 ms; 0 for the usual waits
  output logic         has_assr_o,
  output logic         has_edp_registers_o,  // at 700
  output logic         has_extended_o,       // at 2200

  // The link
  output logic [2:0]   eq_pattern_o,
  output logic [2:0]   fast_eq_pattern_o,    // for training without AUX
  output logic         fast_training_o,
  output logic         assr_o,
  output logic         enhanced_framing_o,
  output logic         downspread_o,
  output logic         ignore_msa_o
);

  // verilator lint_off UNUSEDSIGNAL
  // Synthesis drops the bits that nothing below reads.
  logic [119:0] caps_q;
  // verilator lint_on UNUSEDSIGNAL
  logic [127:0] rate_table_q;
  logic         valid_d, valid_q, extended_d, extended_q, replace;

  assign replace    = take_extended_i && data_i[7:0] >= caps_q[7:0] && data_i[7:0] != '0;
  assign valid_d    = !clear_i && (valid_q || take_base_i);
  assign extended_d = take_base_i ? data_i[8*14+7] : extended_q;

  always_ff @(posedge clk_aux_i) begin
    valid_q    <= valid_d;
    extended_q <= extended_d;
    if (take_base_i || replace) caps_q <= data_i[119:0];
    if (take_base_i || take_rates_i) rate_table_q <= take_rates_i ? data_i : '0;
  end

  assign dpcd14_o            = caps_q[8*0+:8] >= 8'h14;
  assign rate_code_o         = caps_q[8*1+:8];
  assign lanes_o             = caps_q[8*2+:5];
  assign rate_table_o        = rate_table_q;
  assign interval_o          = (caps_q[8*14+:7] > 7'd4) ? 3'd4 : caps_q[8*14+:3];
  assign has_assr_o          = caps_q[8*13] || assume_assr_i;
  assign has_edp_registers_o = caps_q[8*13+3];
  assign has_extended_o      = extended_q;

  assign fast_eq_pattern_o  = (want_tps3_i && caps_q[8*2+6]) ? 3'd3 : 3'd2;
  assign eq_pattern_o       = (want_tps4_i && caps_q[8*3+7] && dpcd14_o) ? 3'd4 : fast_eq_pattern_o;
  assign fast_training_o    = want_fast_training_i && (caps_q[8*3+6] || assume_fast_training_i);
  assign assr_o             = valid_q && want_assr_i && has_assr_o;
  assign enhanced_framing_o = valid_q && want_enhanced_framing_i && (caps_q[8*2+7] || assume_enhanced_framing_i);
  assign downspread_o       = valid_q && want_downspread_i && caps_q[8*3];
  assign ignore_msa_o       = valid_q && want_ignore_msa_i && caps_q[8*7+6];

`ifndef SYNTHESIS
  always_ff @(posedge clk_aux_i) begin
    if (!clear_i && take_extended_i) ExtendedOnlyIfAnnounced_A: assert (valid_q && extended_q);
  end
`endif

endmodule
