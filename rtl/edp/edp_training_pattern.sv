// Generates TPS1, TPS2 and TPS3, ahead of 8b/10b coding.
//
// A new pattern starts when the current sequence ends, at most 36 clocks later, which keeps the running
// disparity whole. In reset the pattern follows request_i, so that the lanes can start with it.
module edp_training_pattern (
  input  logic       clk_link_i,
  input  logic       rst_ni,

  input  logic [1:0] request_i,   // 0 for none; synchronised bit by bit

  output logic       halt_o,      // training or in reset: the outputs below replace the stream
  output logic [7:0] byte_o,
  output logic       k_o,
  output logic       negative_o   // this symbol must be coded at negative disparity
);

  localparam logic [7:0] K28p5 = 8'hbc;
  localparam logic [7:0] D10p2 = 8'h4a;
  localparam logic [7:0] D11p6 = 8'hcb;
  localparam logic [7:0] D30p3 = 8'h7e;

  function automatic logic [8:0] symbol(input logic [1:0] pattern, input logic [5:0] step);
    symbol = {1'b0, D10p2};
    if (pattern == 2'd2) begin
      if (step < 6'd4) symbol = step[0] ? {1'b0, D11p6} : {1'b1, K28p5};
    end else if (pattern == 2'd3) begin
      if (step >= 6'd14)                     symbol = {1'b0, D30p3};
      else if (step < 6'd4 || step >= 6'd12) symbol = {1'b1, K28p5};
    end
  endfunction

  logic [1:0] request_q, pattern_q;
  logic [5:0] step_q;

  always_ff @(posedge clk_link_i) begin
    if (!rst_ni) begin
      request_q     <= request_i;
      pattern_q     <= request_i;
      step_q        <= '0;
      halt_o        <= 1'b1;
      {k_o, byte_o} <= {1'b0, D10p2};
      negative_o    <= 1'b1;
    end else if (halt_o || (request_i | pattern_q) != '0) begin
      halt_o        <= pattern_q != '0;
      {k_o, byte_o} <= symbol(pattern_q, step_q);
      negative_o    <= pattern_q[1] && step_q == '0;
      if (pattern_q[1] && step_q != (pattern_q[0] ? 6'd33 : 6'd9)) begin
        step_q <= step_q + 6'd1;
      end else begin
        step_q <= '0;
        // The two bits of a request may arrive a clock apart.
        if (request_i == request_q) pattern_q <= request_i;
      end
      request_q <= request_i;
    end
  end

endmodule
