// Generates the words of TPS1 to TPS4, ahead of scrambling and 8b/10b coding.
//
// Two sequences of TPS2 are 5 words, two of TPS3 are 17, and one of TPS4 is 63. A new pattern starts
// after those, which keeps the running disparity whole. In reset the pattern follows request_i, so that
// the lanes can start with it.
module edp_training_pattern (
  input  logic        clk_link_i,
  input  logic        rst_ni,

  input  logic [2:0]  request_i,    // a pattern_e, synchronised bit by bit

  output logic        halt_o,       // training or in reset: the next clock's outputs replace the stream
  output logic [31:0] bytes_o,
  output logic [3:0]  k_o,
  output logic        scrambled_o,  // from the seed on, after the word that has negative_o
  output logic        negative_o    // slot 0 must be coded at negative disparity
);

  typedef enum logic [2:0] {None, Tps1, Tps2, Tps3, Tps4} pattern_e;

  localparam logic [7:0] K28p0 = 8'h1c;
  localparam logic [7:0] K28p5 = 8'hbc;
  localparam logic [7:0] D10p2 = 8'h4a;
  localparam logic [7:0] D11p6 = 8'hcb;
  localparam logic [7:0] D30p3 = 8'h7e;

  // {K flags, bytes}
  function automatic logic [35:0] word(input logic [2:0] pattern, input logic [5:0] step);
    word = {4'b0000, {4{D10p2}}};
    if (pattern == Tps2) begin
      case (step)
        6'd0:    word = {4'b1010, K28p5, D11p6, K28p5, D11p6};
        6'd2:    word = {4'b0010, D10p2, D10p2, K28p5, D11p6};
        6'd3:    word = {4'b1000, K28p5, D11p6, D10p2, D10p2};
        default: ;
      endcase
    end else if (pattern == Tps3) begin
      case (step)
        6'd0:              word = {4'b1111, K28p5, K28p5, K28p5, K28p5};
        6'd1, 6'd2, 6'd10: word = {4'b0000, D10p2, D10p2, D10p2, D10p2};
        6'd3:              word = {4'b1100, K28p5, K28p5, D30p3, D30p3};
        6'd8:              word = {4'b0011, D30p3, D30p3, K28p5, K28p5};
        6'd9:              word = {4'b1100, K28p5, K28p5, D10p2, D10p2};
        6'd11:             word = {4'b0011, D10p2, D10p2, K28p5, K28p5};
        default:           word = {4'b0000, D30p3, D30p3, D30p3, D30p3};
      endcase
    end else if (pattern == Tps4) begin
      word = (step == '0) ? {4'b1111, K28p0, K28p5, K28p5, K28p0} : '0;
    end
  endfunction

  function automatic logic [5:0] last_step(input logic [2:0] pattern);
    case (pattern)
      Tps2:    last_step = 6'd4;
      Tps3:    last_step = 6'd16;
      Tps4:    last_step = 6'd62;
      default: last_step = '0;
    endcase
  endfunction

  logic [2:0] request_q, pattern_q;
  logic [5:0] step_q;

  always_ff @(posedge clk_link_i) begin
    request_q <= request_i;
    if (!rst_ni) begin
      pattern_q      <= request_i;
      step_q         <= '0;
      halt_o         <= 1'b1;
      {k_o, bytes_o} <= word(Tps1, '0);
      scrambled_o    <= 1'b0;
      negative_o     <= 1'b1;
    end else if (halt_o || request_i != None) begin
      {k_o, bytes_o} <= word(pattern_q, step_q);
      scrambled_o    <= pattern_q == Tps4;
      negative_o     <= last_step(pattern_q) != '0 && step_q == '0;
      if (step_q != last_step(pattern_q)) begin
        step_q <= step_q + 6'd1;
      end else begin
        step_q <= '0;
        // The bits of a request may arrive a clock apart.
        if (request_i == request_q) begin
          pattern_q <= request_i;
          halt_o    <= request_i != None;
        end
      end
    end
  end

`ifndef SYNTHESIS
  KnownPattern_A: assert property (@(posedge clk_link_i) rst_ni |-> pattern_q <= Tps4);
`endif

endmodule
