// Runs one AUX request to its end, repeating it after a DEFER or a missing reply.
//
// A request is taken on start_i while busy_o is low. The results hold from done_o to the next start.
// Data has its first byte in bits [7:0]. A malformed reply counts as a missing one.
`include "edp_aux_pkg.svh"

module edp_aux_master #(
  parameter int unsigned ClocksPerUs = 16
) (
  input  logic         clk_aux_i,
  input  logic         rst_ni,

  input  logic [7:0]   defer_limit_i,   // repeats after a DEFER
  input  logic         once_i,          // repeat nothing: the host does
  input  logic         cancel_i,        // a pulse: finish the exchange on the wire, but do not repeat it

  input  logic         start_i,
  input  logic [3:0]   command_i,
  input  logic [19:0]  address_i,
  input  logic         address_only_i,  // stop after three bytes
  input  logic [7:0]   length_i,        // the field as sent: bytes less one
  input  logic [4:0]   count_i,         // data bytes really sent, at most 16
  input  logic [127:0] data_i,

  output logic         busy_o,
  output logic         done_o,          // a pulse
  output logic [2:0]   result_o,        // a result_e of edp_aux_pkg
  output logic [7:0]   reply_o,         // the first byte of the last reply
  output logic [4:0]   reply_count_o,   // data bytes after it
  output logic [127:0] reply_data_o,

  output logic         aux_o,
  output logic         aux_oe_o,
  input  logic         aux_i
);

  localparam logic [15:0] ReplyStartClocks = 16'(400 * ClocksPerUs);
  localparam logic [15:0] ReplyEndClocks   = 16'(700 * ClocksPerUs);  // even if the line never rests
  localparam logic [15:0] TurnClocks       = 16'(10 * ClocksPerUs);   // lets the sink finish its stop
  localparam logic [15:0] RetryClocks      = 16'(500 * ClocksPerUs);
  localparam logic [1:0]  TimeoutRepeats   = 2'd3;

  typedef enum logic [2:0] {Idle, Start, Send, Listen, Turn, Pause} state_e;

  state_e      state_d, state_q;
  logic [15:0] timer_d, timer_q;
  logic [7:0]  defers_d, defers_q;
  logic [1:0]  timeouts_d, timeouts_q;
  logic [2:0]  result_d, result_q;
  logic        cancelled_d, cancelled_q, done_d, done_q;

  logic [159:0] request_q;  // first byte lowest
  logic [4:0]   request_bytes_q, written_q;
  logic         replied_q;
  logic [7:0]   reply_q;
  logic [4:0]   reply_count_q;
  logic [127:0] reply_data_q;

  logic [4:0] tx_index;
  logic [7:0] rx_byte;
  logic       tx_done, rx_busy, rx_valid, rx_done;

  edp_aux_tx #(.ClocksPerUs(ClocksPerUs)) u_tx (
    .clk_aux_i,
    .rst_ni,
    .start_i (state_q == Start),
    .count_i (request_bytes_q),
    .index_o (tx_index),
    .byte_i  (8'(request_q >> {tx_index, 3'd0})),
    .done_o  (tx_done),
    .aux_o,
    .aux_oe_o
  );

  edp_aux_rx #(.ClocksPerUs(ClocksPerUs)) u_rx (
    .clk_aux_i,
    .listen_i (state_q == Listen),
    .aux_i,
    .busy_o   (rx_busy),
    .valid_o  (rx_valid),
    .byte_o   (rx_byte),
    .done_o   (rx_done)
  );

  // The I2C write is in the sink's hands but unfinished: ask for its status, or it is written twice.
  logic i2c_write, write_pending, reply_ends;
  assign i2c_write     = !request_q[7] && !request_q[4];
  assign write_pending = i2c_write && reply_q[5:4] == '0 &&
      (reply_q[7] || (!reply_q[6] && reply_count_q != '0 && reply_data_q[7:0] < 8'(written_q)));
  assign reply_ends    = state_q == Listen && rx_done && replied_q;

  always_comb begin
    state_d     = state_q;
    timer_d     = timer_q + 16'd1;
    defers_d    = defers_q;
    timeouts_d  = timeouts_q;
    result_d    = result_q;
    cancelled_d = cancelled_q || cancel_i;
    done_d      = 1'b0;

    case (state_q)
      Idle: begin
        timer_d     = '0;
        defers_d    = '0;
        timeouts_d  = '0;
        cancelled_d = 1'b0;
        if (start_i) state_d = Start;
      end

      Start: state_d = Send;

      Send: begin
        timer_d = '0;
        if (tx_done) state_d = Listen;
      end

      Listen: if (reply_ends || timer_q >= (rx_busy ? ReplyEndClocks : ReplyStartClocks)) begin
        state_d = Turn;
        timer_d = '0;
        if (!reply_ends)                                    result_d = edp_aux_pkg::Timeout;
        else if (reply_q[4])                                result_d = edp_aux_pkg::Nack;
        else if (reply_q[5] || reply_q[7] || write_pending) result_d = edp_aux_pkg::Deferred;
        else if (reply_q[6])                                result_d = edp_aux_pkg::I2cNack;
        else                                                result_d = edp_aux_pkg::Ack;
      end

      Turn: if (timer_q == TurnClocks) begin
        if (!once_i && result_q == edp_aux_pkg::Deferred && defers_q != defer_limit_i) begin
          state_d  = Pause;
          defers_d = defers_q + 8'd1;
        end else if (!once_i && result_q == edp_aux_pkg::Timeout && timeouts_q != TimeoutRepeats) begin
          state_d    = Pause;
          timeouts_d = timeouts_q + 2'd1;
        end else begin
          state_d = Idle;
          done_d  = 1'b1;
        end
      end

      default: begin
        if (cancelled_q) begin
          state_d = Idle;
          done_d  = 1'b1;
        end else if (timer_q == RetryClocks + TurnClocks) begin
          state_d = Start;
        end
      end
    endcase

    if (!rst_ni) begin
      state_d  = Idle;
      done_d   = 1'b0;
      result_d = edp_aux_pkg::Ack;
    end
  end

  always_ff @(posedge clk_aux_i) begin
    state_q     <= state_d;
    timer_q     <= timer_d;
    defers_q    <= defers_d;
    timeouts_q  <= timeouts_d;
    result_q    <= result_d;
    cancelled_q <= cancelled_d;
    done_q      <= done_d;
  end

  // The two buffers are only ever loaded, so they have enables and no next value.
  logic [4:0] count;
  assign count = address_only_i ? '0 : count_i[4] ? 5'd16 : count_i;

  always_ff @(posedge clk_aux_i) begin
    if (state_q == Idle && start_i) begin
      request_q       <= {data_i, length_i, address_i[7:0], address_i[15:8], command_i, address_i[19:16]};
      request_bytes_q <= address_only_i ? 5'd3 : 5'd4 + count;
      written_q       <= count;
    end else if (reply_ends && write_pending) begin
      request_q[5]    <= 1'b1;
      request_bytes_q <= 5'd3;
    end
  end

  always_ff @(posedge clk_aux_i) begin
    if (state_q == Start) begin
      replied_q     <= 1'b0;
      reply_q       <= '0;
      reply_count_q <= '0;
      reply_data_q  <= '0;
    end else if (state_q == Listen && rx_valid) begin
      replied_q <= 1'b1;
      if (!replied_q) begin
        reply_q <= rx_byte;
      end else if (!reply_count_q[4]) begin
        reply_data_q  <= reply_data_q | (128'(rx_byte) << {reply_count_q[3:0], 3'd0});
        reply_count_q <= reply_count_q + 5'd1;
      end
    end
  end

  assign busy_o        = state_q != Idle;
  assign done_o        = done_q;
  assign result_o      = result_q;
  assign reply_o       = reply_q;
  assign reply_count_o = reply_count_q;
  assign reply_data_o  = reply_data_q;

`ifndef SYNTHESIS
  always_ff @(posedge clk_aux_i) begin
    if (rst_ni && state_q == Listen) HalfDuplex_A: assert (!aux_oe_o);
    if (rst_ni && done_q) DoneMeansFree_A: assert (!busy_o);
  end
`endif

endmodule
