// A red 16x4 picture in a fixed mode, from the bit clock's falling edges alone, with no reset.
module fixed_tx (
  input  logic       clk_i,
  input  logic       finish_i,
  output logic [3:0] wires_o   // the clock lane, and lanes 2 to 0
);

  localparam logic [6:0] ClockWord = 7'b1100011;

  int   bits_q;
  int   slot, x, y;
  logic de;

  assign slot = bits_q % 7;
  assign x    = bits_q / 7 % 24;
  assign y    = bits_q / 7 / 24 % 8;
  assign de   = x < 16 && y < 4;

  initial $display("fixed_tx is running");

  always_ff @(negedge clk_i) begin
    bits_q  <= bits_q + 1;
    wires_o <= {ClockWord[slot], de && slot == 0, 1'b0, de && slot != 0};
    if (finish_i && bits_q > 4000) $finish;
  end

endmodule
