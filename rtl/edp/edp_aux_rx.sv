// Decodes an AUX reply from the times between its edges. Half-bits may last 0.4 to 0.6 us.
//
// A byte comes out three clocks after the middle of its last bit, and done_o 1.5 us into the stop.
// A malformed reply never gives done_o. The idle line must read 0.
module edp_aux_rx #(
  parameter int unsigned ClocksPerUs = 16
) (
  input  logic       clk_aux_i,
  input  logic       listen_i,  // low doubles as the synchronous reset

  input  logic       aux_i,

  output logic       busy_o,    // the line has moved in the last 4 us
  output logic       valid_o,
  output logic [7:0] byte_o,
  output logic       done_o     // a pulse
);

  // One half-bit is at most 0.6 us, two are 0.8 to 1.2 us, and four are at least 1.6 us.
  localparam logic [7:0] TwoHalves  = 8'(ClocksPerUs * 3 / 4);
  localparam logic [7:0] FourHalves = 8'(ClocksPerUs * 23 / 16);
  localparam logic [7:0] QuarterBit = 8'(ClocksPerUs / 4);
  localparam logic [7:0] Quiet      = 8'(ClocksPerUs * 4);

  typedef enum logic [2:0] {
    Hunt,
    SyncLow,
    Boundary,  // the last edge was between two bits
    Middle,    // the last edge was in the middle of a bit
    Over
  } state_e;

  logic       line, line_q, moved, valid_d, valid_q, done_d, done_q;
  state_e     state_d, state_q;
  logic [2:0] bits_d, bits_q;
  logic [7:0] run_d, run_q, sync_high_d, sync_high_q, byte_d, byte_q;
  logic [3:0] preamble_d, preamble_q;  // half-bits in a row, saturating

  cdc_sync u_sync (.clk_i(clk_aux_i), .d_i(aux_i), .q_o(line));

  assign moved  = line != line_q;
  assign busy_o = run_q != Quiet;

  always_comb begin
    state_d     = state_q;
    bits_d      = bits_q;
    run_d       = moved ? 8'd1 : run_q + 8'(busy_o);
    sync_high_d = sync_high_q;
    byte_d      = byte_q;
    preamble_d  = preamble_q;
    valid_d     = 1'b0;
    done_d      = 1'b0;

    if (!listen_i) begin
      state_d    = Hunt;
      run_d      = Quiet;
      preamble_d = '0;
    end else if (state_q == Hunt) begin
      if (moved) begin
        if (line_q && run_q >= FourHalves && &preamble_q) state_d = SyncLow;
        preamble_d  = (run_q >= TwoHalves) ? '0 : preamble_q + 4'(!(&preamble_q));
        sync_high_d = run_q;
      end
    end else if (state_q == SyncLow) begin
      // The high part took in half of the preamble's last zero. The low part is as long only if it
      // takes in half of a zero too, which tells the first bit without knowing the bit rate.
      if (moved) begin
        byte_d = '0;
        if (run_q < FourHalves || !busy_o) begin
          state_d = Over;
        end else if (run_q + QuarterBit > sync_high_q) begin
          state_d = Middle;
          bits_d  = 3'd1;
        end else begin
          state_d = Boundary;
          bits_d  = '0;
        end
      end
    end else if (state_q != Over) begin
      if (run_q >= FourHalves) begin
        state_d = Over;
        done_d  = line_q && bits_q == '0;
      end else if (moved) begin
        if (state_q == Middle && run_q < TwoHalves) begin
          state_d = Boundary;
        end else if (state_q == Boundary && run_q >= TwoHalves) begin
          state_d = Over;
        end else begin
          state_d = Middle;
          byte_d  = {byte_q[6:0], line_q};
          bits_d  = bits_q + 3'd1;
          valid_d = &bits_q;
        end
      end
    end
  end

  always_ff @(posedge clk_aux_i) begin
    line_q      <= line;
    state_q     <= state_d;
    bits_q      <= bits_d;
    run_q       <= run_d;
    sync_high_q <= sync_high_d;
    byte_q      <= byte_d;
    preamble_q  <= preamble_d;
    valid_q     <= valid_d;
    done_q      <= done_d;
  end

  assign valid_o = valid_q;
  assign byte_o  = byte_q;
  assign done_o  = done_q;

`ifndef SYNTHESIS
  always_ff @(posedge clk_aux_i) begin
    if (listen_i && (valid_q || done_q)) OnlyWholeBytes_A: assert (bits_q == '0);
  end
`endif

endmodule
