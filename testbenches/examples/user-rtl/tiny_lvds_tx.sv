// A small LVDS transmitter for an 18-bit, DE-only panel: a raster, the jeida-18 map and a 7:1 serializer.
//
// clk_bit_i runs at seven times clk_pix_i, from the same PLL. The colour of (x_o, y_o) is due by the next
// pixel clock.
module tiny_lvds_tx (
  input  logic        clk_pix_i,
  input  logic        clk_bit_i,
  input  logic        rst_ni,

  input  logic [11:0] width_i,
  input  logic [11:0] last_x_i,   // the clocks in a line, less one
  input  logic [11:0] height_i,
  input  logic [11:0] last_y_i,   // the lines in a frame, less one

  output logic [11:0] x_o,
  output logic [11:0] y_o,
  input  logic [5:0]  red_i,
  input  logic [5:0]  green_i,
  input  logic [5:0]  blue_i,
  input  logic        blank_i,    // send black

  output logic        lvds_clk_o,
  output logic [2:0]  lvds_data_o
);

  // Bit 6 of a word leaves first.
  localparam logic [6:0] ClockWord = 7'b1100011;

  logic            de;
  logic [5:0]      r, g, b;
  logic [2:0][6:0] words_q;
  logic            toggle_q;

  assign de        = x_o < width_i && y_o < height_i;
  assign {r, g, b} = de && !blank_i ? {red_i, green_i, blue_i} : '0;

  always_ff @(posedge clk_pix_i or negedge rst_ni) begin
    if (!rst_ni) begin
      x_o      <= '0;
      y_o      <= '0;
      words_q  <= '0;
      toggle_q <= 1'b0;
    end else begin
      x_o <= x_o == last_x_i ? '0 : x_o + 12'd1;
      if (x_o == last_x_i) y_o <= y_o == last_y_i ? '0 : y_o + 12'd1;
      words_q[0] <= {g[0], r};
      words_q[1] <= {b[1:0], g[5:1]};
      words_q[2] <= {de, 2'b00, b[5:2]};  // the panel ignores VS and HS
      toggle_q   <= !toggle_q;
    end
  end

  // The bit clock's side takes the words each time it sees toggle_q change.
  logic            toggle_seen_q;
  logic [3:0][6:0] shift_q;

  always_ff @(posedge clk_bit_i or negedge rst_ni) begin
    if (!rst_ni) begin
      toggle_seen_q <= 1'b0;
      shift_q       <= '0;
    end else begin
      toggle_seen_q <= toggle_q;
      if (toggle_seen_q != toggle_q) begin
        shift_q <= {ClockWord, words_q};
      end else begin
        for (int lane = 0; lane < 4; lane++) shift_q[lane] <= shift_q[lane] << 1;
      end
    end
  end

  assign lvds_clk_o  = shift_q[3][6];
  assign lvds_data_o = {shift_q[2][6], shift_q[1][6], shift_q[0][6]};

endmodule
