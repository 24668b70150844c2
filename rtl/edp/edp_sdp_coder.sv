// Holds the secondary-data packets (SDPs) of one vertical blanking, and turns each in turn into blocks.
//
// A block is a header byte or four data bytes, and then their parity. Blocks 0 and 1 swap nibbles, as do
// 2 and 3 and so on. Block 0 and its first byte are the highest bits.
`include "edp_pkg.svh"

module edp_sdp_coder (
  input  logic          clk_link_i,
  input  logic          one_lane_i,
  input  logic [1:0]    bad_parity_i,     // a bad_parity_e

  input  edp_pkg::sdp_t sdp0_i,
  input  edp_pkg::sdp_t sdp1_i,
  input  logic          take_i,           // both, in one clock, so that neither is ever sent half changed

  input  logic          code_i,           // the next of the two, whose blocks show from the next clock on
  output logic [63:0]   header_blocks_o,
  output logic [319:0]  data_blocks_o
);

  // In GF(16) with x^4 + x + 1
  function automatic logic [3:0] twice(input logic [3:0] value);
    twice = {value[2:1], value[0] ^ value[3], value[3]};
  endfunction

  // Reed-Solomon with the generator x^2 + 3x + 2, low nibbles first. Leading zero bytes change nothing.
  function automatic logic [7:0] parity(input logic [31:0] bytes);
    logic [3:0] linear, constant, feedback;
    {constant, linear} = '0;
    for (int nibble = 0; nibble < 8; nibble++) begin
      feedback = bytes[4*(nibble^6)+:4] ^ linear;
      linear   = constant ^ twice(feedback) ^ feedback;
      constant = twice(feedback);
    end
    parity = {constant, linear};
  endfunction

  // {even block, odd block}
  function automatic logic [79:0] mix(input logic [39:0] even, input logic [39:0] odd, input logic one_lane);
    logic [39:0] low;
    low = {5{8'h0f}};
    if (one_lane) mix = {(odd & low) << 4 | (even & low), (even & ~low) | (odd & ~low) >> 4};
    else          mix = {(odd & ~low) | (even & low), (even & ~low) | (odd & low)};
  endfunction

  // Two blocks, the first with its parity inverted if it is to be spoilt
  function automatic logic [79:0] code_pair(input logic [31:0] even, input logic [31:0] odd, input logic spoil);
    code_pair = mix({even, parity(even) ^ {8{spoil}}}, {odd, parity(odd)}, one_lane_i);
  endfunction

  edp_pkg::sdp_t next_q, second_q;

  always_ff @(posedge clk_link_i) begin : code
    logic [31:0]  header;
    logic [255:0] data;
    logic [79:0]  blocks;
    if (code_i) begin
      {header, data} = next_q;
      for (int pair = 0; pair < 2; pair++) begin
        blocks = code_pair(32'(header[24-16*pair+:8]), 32'(header[16-16*pair+:8]),
                           pair == 0 && bad_parity_i == edp_pkg::BadHeaderParity);
        header_blocks_o[32-32*pair+:32] <= {16'(blocks >> 40), 16'(blocks)};
      end
      for (int pair = 0; pair < 4; pair++) begin
        data_blocks_o[240-80*pair+:80] <= code_pair(data[224-64*pair+:32], data[192-64*pair+:32],
                                                    pair == 0 && bad_parity_i == edp_pkg::BadDataParity);
      end
      next_q <= second_q;
    end

    if (take_i) begin
      next_q   <= sdp0_i;
      second_q <= sdp1_i;
    end
  end

`ifndef SYNTHESIS
  NotTakenWhileCoding_A: assert property (@(posedge clk_link_i) code_i |-> !take_i);
`endif

endmodule
