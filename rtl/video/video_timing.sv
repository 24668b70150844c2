// Raster counters for a mode given on a port. x_o is the first of a clock's 1, 2 or 4 pixels.
//
// Each line starts with a clock, so if it is not a whole number of them, it may start up to three pixels early. The
// blanking makes up for that, and must leave every line a clock without pixels.
//
// The mode is loaded while enable_i is low. Only v_total may change afterwards: it is taken on each
// frame's first line, which is how variable refresh stretches the vertical blanking.
`include "video_pkg.svh"

module video_timing (
  input  logic             clk_pix_i,
  input  logic             enable_i,       // low doubles as the synchronous reset

  input  video_pkg::mode_t mode_i,
  input  logic [1:0]       pixels_log2_i,

  output logic [15:0]      x_o,
  output logic [15:0]      y_o,
  output logic [1:0]       phase_o,        // the quarters of a clock by which this line started early
  output logic             active_o,
  output logic             h_sync_o,       // at the mode's polarity
  output logic             v_sync_o
);

  logic [15:0] h_active_q, h_sync_start_q, h_sync_end_q, h_last_even_q, h_last_odd_q;
  logic [15:0] v_active_q, v_sync_start_q, v_sync_end_q, v_last_q;
  logic [15:0] x_q, y_q;
  logic [15:0] h_last_q;  // where this line's last clock would start, if the next line were not to be early
  logic [1:0]  within_q;  // ones over the bits of x that count within a clock
  logic [2:0]  pixels_q;
  logic        h_sync_low_q, v_sync_low_q;

  always_ff @(posedge clk_pix_i) begin : count
    logic [15:0] even, odd, y;
    logic [1:0]  early;
    if (!enable_i) begin
      even = mode_i.h_total - (16'd1 << pixels_log2_i);
      odd  = even + mode_i.h_stretch;
      within_q       <= {pixels_log2_i[1], pixels_log2_i != '0};
      pixels_q       <= 3'd1 << pixels_log2_i;
      h_active_q     <= mode_i.h_active;
      h_sync_start_q <= mode_i.h_sync_start;
      h_sync_end_q   <= mode_i.h_sync_end;
      h_sync_low_q   <= mode_i.h_sync_low;
      h_last_even_q  <= even;
      h_last_odd_q   <= odd;
      h_last_q       <= mode_i.start_line[0] ? odd : even;
      v_active_q     <= mode_i.v_active;
      v_sync_start_q <= mode_i.v_sync_start;
      v_sync_end_q   <= mode_i.v_sync_end;
      v_sync_low_q   <= mode_i.v_sync_low;
      v_last_q       <= mode_i.v_total - 16'd1;
      x_q            <= '0;
      y_q            <= mode_i.start_line;
      phase_o        <= '0;
    end else if (x_q != (h_last_q & ~(16'(within_q)))) begin
      x_q <= x_q + 16'(pixels_q);
    end else begin
      y     = (y_q == v_last_q) ? '0 : y_q + 16'd1;
      early = h_last_q[1:0] & within_q;
      x_q      <= '0;
      y_q      <= y;
      h_last_q <= (y[0] ? h_last_odd_q : h_last_even_q) + 16'(early);
      phase_o  <= within_q[1] ? early : early << 1;
      if (y_q == '0) v_last_q <= mode_i.v_total - 16'd1;
    end
  end

  assign x_o      = x_q;
  assign y_o      = y_q;
  assign active_o = x_q < h_active_q && y_q < v_active_q;
  assign h_sync_o = (x_q >= h_sync_start_q && x_q < h_sync_end_q) ^ h_sync_low_q;
  assign v_sync_o = (y_q >= v_sync_start_q && y_q < v_sync_end_q) ^ v_sync_low_q;

`ifndef SYNTHESIS
  LastClockIsBlank_A: assert property (@(posedge clk_pix_i)
      enable_i && within_q != '0 |-> (h_last_q & ~(16'(within_q))) >= h_active_q);
`endif

endmodule
