// Dual-link jeida-18 as parallel words, in a fixed mode, with pairs of pixels from a FIFO.
module dual_words_tx #(
  parameter int Width = 2
) (
  input  logic        clk_i,
  input  logic        rst_ni,
  output logic        read_o,
  input  logic [35:0] pair_i,     // a clock after read_o
  output logic [6:0]  words_o[6]
);

  int   x_q, y_q;
  logic de_q;

  assign read_o = rst_ni && x_q < Width / 2 && y_q < 8;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      x_q  <= 0;
      y_q  <= 0;
      de_q <= 1'b0;
    end else begin
      x_q  <= (x_q + 1) % 24;
      if (x_q == 23) y_q <= (y_q + 1) % 12;
      de_q <= read_o;
    end
  end

  for (genvar link = 0; link < 2; link++) begin : g_link
    logic [5:0] r, g, b;
    assign {r, g, b}         = pair_i[18*link+:18];
    assign words_o[3*link]   = {g[0], r};
    assign words_o[3*link+1] = {b[1:0], g[5:1]};
    assign words_o[3*link+2] = {de_q, 2'b00, b[5:2]};
  end

endmodule
