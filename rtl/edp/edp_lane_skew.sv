// Delays lane n by 2n symbols and silences the unused lanes. Lane 0's latency is one clock.
module edp_lane_skew (
  input  logic        clk_link_i,

  input  logic        skew_i,
  input  logic [39:0] lane_mask_i,

  input  logic [9:0]  code0_i,
  input  logic [9:0]  code1_i,
  input  logic [9:0]  code2_i,
  input  logic [9:0]  code3_i,
  output logic [39:0] symbols_o
);

  logic [19:0] lane1_q;
  logic [39:0] lane2_q;
  logic [59:0] lane3_q;

  always_ff @(posedge clk_link_i) begin
    if (skew_i) symbols_o <= lane_mask_i & {lane3_q[59:50], lane2_q[39:30], lane1_q[19:10], code0_i};
    else        symbols_o <= lane_mask_i & {code3_i, code2_i, code1_i, code0_i};
    lane1_q <= {lane1_q[9:0], code1_i};
    lane2_q <= {lane2_q[29:0], code2_i};
    lane3_q <= {lane3_q[49:0], code3_i};
  end

endmodule
