// Holds each lane's swing and pre-emphasis, and judges the sink's status over the lanes in use.
//
// The levels follow adjust_i by one clock. The rest is combinational.
module edp_lane_levels (
  input  logic        clk_aux_i,

  input  logic [2:0]  lane_count_i,
  input  logic        clear_i,
  input  logic        adjust_i,

  input  logic [15:0] status_i,        // DPCD 202 and 203
  input  logic [15:0] request_i,       // DPCD 206 and 207
  output logic        recovered_o,     // every lane has CR_DONE
  output logic        equalised_o,     // and EQ_DONE and SYMBOL_LOCKED
  output logic        same_request_o,  // as at the last adjust_i
  output logic        max_swing_o,     // on every lane

  output logic [7:0]  swing_o,         // lane n in bits [2n+1:2n]
  output logic [7:0]  pre_emphasis_o,
  output logic [31:0] lane_set_o       // DPCD 103 to 106
);

  logic [15:0] used, request_d, request_q;  // a nibble a lane
  logic [3:0]  swing_ok;

  assign used           = {{8{lane_count_i >= 3'd4}}, {4{lane_count_i >= 3'd2}}, 4'hf};
  assign recovered_o    = (~status_i & used & 16'h1111) == '0;
  assign equalised_o    = (~status_i & used & 16'h7777) == '0;
  assign same_request_o = (request_i & used) == request_q;
  assign max_swing_o    = &swing_ok;

  assign request_d = clear_i ? '0 : adjust_i ? request_i & used : request_q;

  always_ff @(posedge clk_aux_i) request_q <= request_d;

  for (genvar n = 0; n < 4; n++) begin : gen_lane
    logic [1:0] swing, wanted, pre_emphasis;
    assign swing  = request_q[4*n+:2];
    assign wanted = request_q[4*n+2+:2];
    // The two levels may add up to three at most. Swing comes first, as clock recovery depends on it.
    assign pre_emphasis = (wanted > ~swing) ? ~swing : wanted;

    assign swing_o[2*n+:2]        = swing;
    assign pre_emphasis_o[2*n+:2] = pre_emphasis;
    assign lane_set_o[8*n+:8]     = {2'd0, &pre_emphasis, pre_emphasis, &swing, swing};
    assign swing_ok[n]            = &swing || !used[4*n];

`ifndef SYNTHESIS
    always_ff @(posedge clk_aux_i) LevelsAreLegal_A: assert (3'(swing) + 3'(pre_emphasis) <= 3'd3);
`endif
  end

endmodule
