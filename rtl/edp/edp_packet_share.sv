// One lane's share of the body of the main stream attributes (MSA) or of a secondary-data packet (SDP),
// a clock after body_i asks for it. Else zero.
//
// The MSA's body is four groups of nine bytes, and starts at slot 2 of step 0. An SDP's is twelve blocks,
// and starts at slot 1. Groups and blocks are dealt to the lanes in turn.
`include "edp_pkg.svh"

module edp_packet_share #(
  parameter int unsigned Lane = 0
) (
  input  logic           clk_link_i,
  input  logic [1:0]     lanes_log2_i,

  input  edp_pkg::msa_t  msa_i,
  input  logic [23:0]    mvid_i,

  // See edp_sdp_coder
  input  logic [63:0]    header_blocks_i,
  input  logic [319:0]   data_blocks_i,

  input  edp_pkg::body_e body_i,
  input  logic [3:0]     step_i,
  output logic [31:0]    bytes_o
);

  localparam logic [23:0] Nvid = 24'd32768;

  function automatic logic [47:0] fields(input logic [1:0] group);
    case (group)
      2'd0:    fields = {msa_i.h_total, msa_i.v_total, msa_i.h_sync_low, msa_i.h_sync_width};
      2'd1:    fields = {msa_i.h_start, msa_i.v_start, msa_i.v_sync_low, msa_i.v_sync_width};
      2'd2:    fields = {msa_i.width, msa_i.height, 16'd0};
      default: fields = {Nvid, msa_i.misc0, msa_i.misc1, 8'd0};
    endcase
  endfunction

  function automatic logic [15:0] header(input int block);
    header = header_blocks_i[16*(3-block)+:16];
  endfunction

  function automatic logic [39:0] data(input int block);
    data = data_blocks_i[40*(7-block)+:40];
  endfunction

  always_ff @(posedge clk_link_i) begin : pick
    logic [415:0] words;
    bytes_o <= '0;
    if (body_i != edp_pkg::NoBody) begin
      if (body_i == edp_pkg::MsaBody) begin
        words = {16'd0, mvid_i, fields(2'(Lane)), 328'd0};
        if (Lane < 2 && lanes_log2_i == 2'd1) words[327:256] = {mvid_i, fields(2'(Lane + 2))};
        if (Lane == 0 && lanes_log2_i == 2'd0) begin
          words[327:112] = {mvid_i, fields(2'd1), mvid_i, fields(2'd2), mvid_i, fields(2'd3)};
        end
      end else if (Lane == 0 && lanes_log2_i == 2'd0) begin
        words = {8'd0, header_blocks_i, data_blocks_i, 24'd0};
      end else if (Lane < 2 && lanes_log2_i == 2'd1) begin
        words = {8'd0, header(Lane % 2), header(Lane % 2 + 2),
                 data(Lane % 2), data(Lane % 2 + 2), data(Lane % 2 + 4), data(Lane % 2 + 6), 216'd0};
      end else begin
        words = {8'd0, header(Lane), data(Lane), data(Lane + 4), 312'd0};
      end
      for (int step = 0; step < 13; step++) begin
        if (step_i == 4'(step)) bytes_o <= words[32*(12-step)+:32];
      end
    end
  end

endmodule
