// The x^16 + x^5 + x^4 + x^3 + 1 scrambler, shared by all lanes. The data path is combinational.
//
// It steps on every symbol and restarts after each SR, so it needs no reset: a stream begins with one.
module edp_scrambler (
  input  logic        clk_link_i,

  input  logic        scramble_i,
  input  logic        assr_i,      // eDP's alternate seed

  input  logic [31:0] bytes_i,
  input  logic        k_i,
  input  logic        training_i,
  output logic [31:0] bytes_o
);

  localparam logic [7:0] Sr = 8'h1c;

  // The register is kept mirrored, so that its low byte is the key as it stands.
  logic [15:0] lfsr_q;
  logic        scramble_q;

  // Eight steps at once. No tap reaches the output within eight steps.
  function automatic logic [15:0] advance(input logic [15:0] lfsr);
    logic [15:0] out;
    out     = {8'd0, lfsr[7:0]};
    advance = (lfsr >> 8) ^ (out << 8) ^ (out << 5) ^ (out << 4) ^ (out << 3);
  endfunction

  always_ff @(posedge clk_link_i) begin
    scramble_q <= scramble_i;
    if (k_i && bytes_i[7:0] == Sr) lfsr_q <= {!assr_i, 15'h7fff};
    else                           lfsr_q <= advance(lfsr_q);
  end

  // The product is {4{key}}, in the form that simulates fastest.
  assign bytes_o = (k_i || training_i || !scramble_q) ? bytes_i : bytes_i ^ (32'(lfsr_q[7:0]) * 32'h01010101);

endmodule
