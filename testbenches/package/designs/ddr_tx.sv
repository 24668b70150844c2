// vesa-24 from a parallel video input, on both edges of a 3.5x clock. Lane 3 has its pair swapped.
module ddr_tx (
  input  logic        clk_pix_i,
  input  logic        clk_ddr_i,
  input  logic        rst_i,
  input  logic        de_i,
  input  logic        hs_i,
  input  logic        vs_i,
  input  logic [23:0] rgb_i,
  output logic        clk_o,
  output logic        clk_pix_o,  // no clock lane: it falls in the middle of a bit
  output logic        d0_o,
  output logic        d1_o,
  output logic        d2_o,
  output logic        d3_no
);

  logic [7:0]      r, g, b;
  logic [4:0][6:0] words_q, sending_q;
  logic [2:0]      slot_q;

  assign {r, g, b} = rgb_i;

  always_ff @(negedge clk_pix_i) begin
    words_q <= {7'b1100011, 1'b0, b[7:6], g[7:6], r[7:6], de_i, vs_i, hs_i, b[5:2], b[1:0], g[5:0], r[5:0]};
  end

  always_ff @(posedge clk_ddr_i or negedge clk_ddr_i) begin
    slot_q <= rst_i || slot_q == 3'd0 ? 3'd6 : slot_q - 3'd1;
    if (slot_q == 3'd0) sending_q <= words_q;
  end

  assign clk_o     = sending_q[4][slot_q];
  assign clk_pix_o = clk_pix_i;
  assign d0_o      = sending_q[0][slot_q];
  assign d1_o      = sending_q[1][slot_q];
  assign d2_o      = sending_q[2][slot_q];
  assign d3_no     = !sending_q[3][slot_q];

endmodule
