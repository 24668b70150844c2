// Sends one AUX request in Manchester-II at 1 Mbit/s: preamble, sync end, bytes, stop.
//
// The line is driven from two clocks after start_i. byte_i must follow index_o combinationally.
module edp_aux_tx #(
  parameter int unsigned ClocksPerUs = 16
) (
  input  logic       clk_aux_i,
  input  logic       rst_ni,

  input  logic       start_i,
  input  logic [4:0] count_i,  // bytes, at least one; steady until done_o
  output logic [4:0] index_o,
  input  logic [7:0] byte_i,
  output logic       done_o,   // a pulse

  output logic       aux_o,
  output logic       aux_oe_o
);

  localparam logic [7:0] LastClock        = 8'(ClocksPerUs / 2 - 1);
  localparam logic [5:0] LastPreambleHalf = 6'd55;  // 12 precharge zeros and 16 sync zeros

  typedef enum logic [2:0] {Idle, Preamble, SyncEnd, Bytes, Stop} state_e;

  state_e     state_d, state_q;
  logic [7:0] clock_d, clock_q;
  logic [5:0] half_d, half_q;
  logic [4:0] index_d, index_q;
  logic       done_d, done_q, line_d, line_q, driving_d, driving_q;

  always_comb begin
    driving_d = rst_ni && state_q != Idle;
    case (state_q)
      Preamble:      line_d = half_q[0];
      SyncEnd, Stop: line_d = !half_q[2];
      Bytes:         line_d = byte_i[~half_q[3:1]] ^ half_q[0];
      default:       line_d = 1'b0;
    endcase
    if (!rst_ni) line_d = 1'b0;
  end

  always_comb begin
    state_d = state_q;
    clock_d = '0;
    half_d  = half_q;
    index_d = index_q;
    done_d  = 1'b0;
    if (!rst_ni) begin
      state_d = Idle;
    end else if (state_q == Idle) begin
      half_d  = '0;
      index_d = '0;
      if (start_i) state_d = Preamble;
    end else if (clock_q != LastClock) begin
      clock_d = clock_q + 8'd1;
    end else begin
      half_d = '0;
      if (state_q == Preamble && half_q == LastPreambleHalf) begin
        state_d = SyncEnd;
      end else if (state_q == SyncEnd && half_q == 6'd7) begin
        state_d = Bytes;
      end else if (state_q == Bytes && half_q == 6'd15) begin
        index_d = index_q + 5'd1;
        if (index_d == count_i) state_d = Stop;
      end else if (state_q == Stop && half_q == 6'd7) begin
        state_d = Idle;
        done_d  = 1'b1;
      end else begin
        half_d = half_q + 6'd1;
      end
    end
  end

  always_ff @(posedge clk_aux_i) begin
    state_q   <= state_d;
    clock_q   <= clock_d;
    half_q    <= half_d;
    index_q   <= index_d;
    done_q    <= done_d;
    line_q    <= line_d;
    driving_q <= driving_d;
  end

  assign index_o  = index_q;
  assign done_o   = done_q;
  assign aux_o    = line_q;
  assign aux_oe_o = driving_q;

`ifndef SYNTHESIS
  always_ff @(posedge clk_aux_i) begin
    if (rst_ni && start_i) StartOnlyWhenIdle_A: assert (state_q == Idle);
    if (rst_ni && !driving_q) IdleLineIsLow_A: assert (!line_q);
  end
`endif

endmodule
