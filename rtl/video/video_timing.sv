// Raster counters for a mode given on ports. A line is active pixels, front porch, sync, back porch.
//
// The mode is loaded while enable_i is low. Only v_total_i may change afterwards: it is taken on each
// frame's first line, which is how variable refresh stretches the vertical blanking.
module video_timing (
  input  logic        clk_pix_i,
  input  logic        enable_i,        // low doubles as the synchronous reset

  input  logic [15:0] h_active_i,
  input  logic [15:0] h_sync_start_i,
  input  logic [15:0] h_sync_end_i,
  input  logic [15:0] h_total_i,
  input  logic [15:0] h_stretch_i,     // extra clocks on odd lines, as a fractional divider gives
  input  logic [15:0] v_active_i,
  input  logic [15:0] v_sync_start_i,
  input  logic [15:0] v_sync_end_i,
  input  logic [15:0] v_total_i,
  input  logic [15:0] start_line_i,    // the line that follows enable_i

  output logic [15:0] x_o,
  output logic [15:0] y_o,
  output logic        active_o,
  output logic        h_sync_o,        // syncs are active high here
  output logic        v_sync_o
);

  logic [15:0] h_active_q, h_sync_start_q, h_sync_end_q, h_last_even_q, h_last_odd_q;
  logic [15:0] v_active_q, v_sync_start_q, v_sync_end_q, v_last_q;
  logic [15:0] x_q, y_q;

  always_ff @(posedge clk_pix_i) begin
    if (!enable_i) begin
      h_active_q     <= h_active_i;
      h_sync_start_q <= h_sync_start_i;
      h_sync_end_q   <= h_sync_end_i;
      h_last_even_q  <= h_total_i - 16'd1;
      h_last_odd_q   <= h_total_i + h_stretch_i - 16'd1;
      v_active_q     <= v_active_i;
      v_sync_start_q <= v_sync_start_i;
      v_sync_end_q   <= v_sync_end_i;
      v_last_q       <= v_total_i - 16'd1;
      x_q            <= '0;
      y_q            <= start_line_i;
    end else if (x_q != (y_q[0] ? h_last_odd_q : h_last_even_q)) begin
      x_q <= x_q + 16'd1;
    end else begin
      x_q <= '0;
      y_q <= (y_q == v_last_q) ? '0 : y_q + 16'd1;
      if (y_q == '0) v_last_q <= v_total_i - 16'd1;
    end
  end

  assign x_o      = x_q;
  assign y_o      = y_q;
  assign active_o = x_q < h_active_q && y_q < v_active_q;
  assign h_sync_o = x_q >= h_sync_start_q && x_q < h_sync_end_q;
  assign v_sync_o = y_q >= v_sync_start_q && y_q < v_sync_end_q;

endmodule
