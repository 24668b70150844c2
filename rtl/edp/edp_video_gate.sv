// Decides when the raster runs. It stops at once for training, and otherwise at the end of a line.
// It also keeps note of whether the pixels ever ran out or over.
//
// After any stop it rests for five idle headers. A sink expects them, and the pixel side needs the time
// to reset.
module edp_video_gate (
  input  logic       clk_link_i,
  input  logic       rst_ni,
  input  logic       halt_i,           // reset or training

  input  logic       enable_i,
  input  logic [2:0] lane_count_i,
  input  logic [2:0] planned_lanes_i,
  input  logic       measured_i,       // the pixel clock's rate and phase are known
  input  logic       planned_i,        // answers plan_o
  input  logic       line_done_i,

  output logic       stopped_o,        // the format may change
  output logic       plan_o,
  output logic       running_o,
  output logic       wanted_o,         // running, and not only to end its line

  input  logic       starved_i,
  input  logic       overrun_i,
  output logic       underflow_o,      // sticky until reset
  output logic       overflow_o
);

  localparam logic [13:0] RestClocks = 14'd8200;  // four idle periods and the fifth header

  // Bit 0 is stopped_o and bit 2 running_o, which must come straight from a flop to cross clocks.
  typedef enum logic [2:0] {
    Resting  = 3'b001,
    Rested   = 3'b011,
    Planning = 3'b010,
    Running  = 3'b100
  } state_e;

  state_e      state_d, state_q;
  logic [13:0] rest_q;
  logic        wanted_q;

  always_comb begin
    state_d = state_q;
    case (state_q)
      Running:  if (!wanted_q && line_done_i) state_d = Resting;
      Resting:  if (rest_q == RestClocks)     state_d = Rested;
      Rested:   if (wanted_q && measured_i)   state_d = Planning;
      Planning: if (planned_i)                state_d = Running;
      default:                                state_d = Resting;
    endcase
    if (halt_i) state_d = Resting;
  end

  always_ff @(posedge clk_link_i) begin
    plan_o <= 1'b0;
    rest_q <= '0;
    if (running_o) begin
      if (starved_i) underflow_o <= 1'b1;
      if (overrun_i) overflow_o  <= 1'b1;
    end else begin
      plan_o <= state_q == Rested && state_d == Planning;
      if (state_q == Resting && !halt_i) rest_q <= rest_q + 14'd1;
    end
    wanted_q <= enable_i && lane_count_i == planned_lanes_i;
    state_q  <= state_d;

    if (!rst_ni) begin
      underflow_o <= 1'b0;
      overflow_o  <= 1'b0;
    end
  end

  assign stopped_o = state_q[0];
  assign running_o = state_q[2];
  assign wanted_o  = wanted_q && running_o;

endmodule
