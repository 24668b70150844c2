// Hands the trainer's request to the AUX master, and says what came of it.
//
// Hold the request steady until one of the three outcomes pulses. A native read that comes back short is
// made again, and refused the fourth time.
`include "edp_aux_pkg.svh"

module edp_link_request (
  input  logic       clk_aux_i,
  input  logic       rst_ni,
  input  logic       stop_i,

  input  logic       request_i,
  input  logic [3:0] command_i,
  input  logic [3:0] length_i,
  output logic       acked_o,
  output logic       i2c_nacked_o,
  output logic       refused_o,

  // See edp_aux_master
  output logic       aux_start_o,
  output logic       aux_cancel_o,
  input  logic       aux_busy_i,
  input  logic       aux_done_i,
  input  logic [2:0] aux_result_i,
  input  logic [4:0] aux_reply_count_i
);

  logic       pending_d, pending_q, answered, cut_short, read_again;
  logic [1:0] short_reads_d, short_reads_q;

  assign answered   = pending_q && aux_done_i;
  assign cut_short  = command_i == edp_aux_pkg::NativeRead && aux_reply_count_i <= 5'(length_i);
  assign read_again = aux_result_i == edp_aux_pkg::Ack && cut_short && !(&short_reads_q);

  assign acked_o      = answered && aux_result_i == edp_aux_pkg::Ack && !cut_short;
  assign i2c_nacked_o = answered && aux_result_i == edp_aux_pkg::I2cNack && !command_i[3];
  assign refused_o    = answered && !acked_o && !i2c_nacked_o && !read_again;
  assign aux_start_o  = request_i && !pending_q && !aux_busy_i && !stop_i;
  assign aux_cancel_o = pending_q && stop_i;

  always_comb begin
    pending_d     = aux_start_o || (pending_q && !aux_done_i);
    short_reads_d = !answered ? short_reads_q : read_again ? short_reads_q + 2'd1 : '0;
    if (!rst_ni || stop_i) begin
      pending_d     = 1'b0;
      short_reads_d = '0;
    end
  end

  always_ff @(posedge clk_aux_i) begin
    pending_q     <= pending_d;
    short_reads_q <= short_reads_d;
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_aux_i) begin
    if (rst_ni && pending_q) RequestIsHeld_A: assert (request_i);
  end
`endif

endmodule
