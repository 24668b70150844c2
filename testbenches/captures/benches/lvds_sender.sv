// A 32x8 picture in a 40x12 raster as jeida-18, one bit a clock. Red is 2x, green 8y + 5, blue x + 3y.
module lvds_sender (
  input  logic       clk_i,
  input  logic       rst_ni,
  input  logic       blank_colour_i,     // every colour bit while DE is low
  output logic       lvds_clk_p,
  output logic [2:0] lvds_data_p
);

  logic [2:0]  slot_q;
  logic [5:0]  x_q, y_q, r, g, b;
  logic        de;
  logic [6:0]  clock_word, word0, word1, word2;

  assign de        = x_q < 6'd32 && y_q < 6'd8;
  assign {r, g, b} = de ? {6'd2 * x_q, 6'd8 * y_q + 6'd5, x_q + 6'd3 * y_q} : {18{blank_colour_i}};

  assign clock_word = 7'b1100011;
  assign word0      = {g[0], r};
  assign word1      = {b[1:0], g[5:1]};
  assign word2      = {de, 2'b00, b[5:2]};

  always_ff @(posedge clk_i) begin
    lvds_clk_p  <= clock_word[slot_q];
    lvds_data_p <= {word2[slot_q], word1[slot_q], word0[slot_q]};
    slot_q      <= slot_q == 3'd0 ? 3'd6 : slot_q - 3'd1;
    if (slot_q == 3'd0) x_q <= x_q == 6'd39 ? '0 : x_q + 6'd1;
    if (slot_q == 3'd0 && x_q == 6'd39) y_q <= y_q == 6'd11 ? '0 : y_q + 6'd1;
    if (!rst_ni) {slot_q, x_q, y_q} <= {3'd6, 12'd0};
  end

endmodule
