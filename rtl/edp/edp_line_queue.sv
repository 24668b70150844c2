// Says when the next line may start, and at which slot: a fixed lead after the raster started it.
// Lines may follow each other every other clock.
//
// When lines are shorter than their headers, they pile up, and dropping some keeps the frames in step.
//
// Constraint: lines_q to the link clock, at most two of its periods. An entry is used only once the
// line's first row shows in written_i.
module edp_line_queue (
  input  logic        clk_pix_i,
  input  logic        valid_i,
  input  logic [15:0] x_i,
  input  logic [15:0] y_i,
  input  logic [1:0]  phase_i,
  input  logic [15:0] height_i,
  input  logic [15:0] stamp_i,

  input  logic        clk_link_i,
  input  logic        running_i,
  input  logic [15:0] written_i,    // see edp_pixel_fifo

  // See edp_pixel_phase
  input  logic [15:0] cycles_i,
  input  logic [14:0] fraction_i,
  input  logic [21:0] rate_i,

  // See edp_line_plan
  input  logic [15:0] line_rows_i,
  input  logic [15:0] lead_i,

  // The next line
  output logic        ready_o,
  output logic [1:0]  slot_o,       // the first that its BE may take
  output logic        active_o,     // it has pixels
  output logic        vblank_o,     // the header that ends it has the vertical blanking flag
  input  logic        open_i,

  output logic [15:0] first_row_o,  // of the line that was opened last
  output logic        dropped_o
);

  typedef struct packed {
    logic        active;
    logic        vblank;
    logic [17:0] start;  // in quarters of a pixel clock
  } line_t;

  logic [19:0] lines_q [16];  // of line_t
  logic [1:0]  phase_q;
  logic [15:0] last_y_q;
  logic [3:0]  newest_q;
  logic        starts_q, active_q, vblank_q;

  always_ff @(posedge clk_pix_i) begin
    if (starts_q) begin
      lines_q[newest_q] <= {active_q, vblank_q, stamp_i, phase_q};
      newest_q          <= newest_q + 4'd1;
    end
    if (x_i == '0) begin
      active_q <= y_i <= last_y_q;
      vblank_q <= y_i >= last_y_q;
      phase_q  <= phase_i;
    end
    starts_q <= valid_i && x_i == '0;
    if (!valid_i) begin
      last_y_q <= height_i - 16'd1;
      newest_q <= '0;
    end
  end

  // The line after the one that shows
  line_t       line_q;
  logic [3:0]  index_q;
  logic [15:0] row_q;
  logic [15:0] backlog_q;  // rows of this line and later ones, less one
  logic [30:0] overdue_q;  // pixel clocks, with 15 fraction bits; negative until it is due
  logic        moved_q;    // in the last clock, which those two do not show yet

  logic [15:0] now_q, shown_row_q;
  logic [21:0] three_symbols_q;
  logic [1:0]  dropped_q;  // in the last two clocks, which behind_q does not show yet
  logic        behind_q;

  always_ff @(posedge clk_link_i) begin : follow
    logic       due, drop;
    logic [3:0] index;
    due   = !overdue_q[30] && !backlog_q[15] && !moved_q && (!ready_o || open_i);
    drop  = behind_q && dropped_q == '0;
    index = index_q;

    if (open_i) begin
      ready_o     <= 1'b0;
      first_row_o <= shown_row_q;
    end
    slot_o    <= '0;
    moved_q   <= 1'b0;
    dropped_q <= dropped_q >> 1;

    if (!running_i) begin
      ready_o <= 1'b0;
      moved_q <= 1'b1;
      row_q   <= '0;
      index = '0;
    end else if (due) begin
      if (overdue_q[29:23] != '0 || overdue_q[22:0] >= 23'(three_symbols_q)) slot_o <= 2'd0;
      else if (overdue_q[22:0] >= 23'(rate_i) >> 1)                          slot_o <= 2'd1;
      else if (overdue_q[22:0] >= 23'(rate_i) >> 2)                          slot_o <= 2'd2;
      else                                                                   slot_o <= 2'd3;
      ready_o     <= 1'b1;
      active_o    <= line_q.active;
      vblank_o    <= line_q.vblank;
      shown_row_q <= row_q;
      moved_q     <= 1'b1;
      row_q       <= row_q + line_rows_i;
      index = index_q + 4'd1;
    end else if (drop) begin
      dropped_q <= '1;
      moved_q   <= 1'b1;
      row_q     <= row_q + (line_rows_i << 2);
      index = index_q + 4'd4;
    end

    three_symbols_q <= rate_i - (rate_i >> 2);
    overdue_q       <= {now_q, fraction_i} - {line_q.start, 13'd0};
    now_q           <= cycles_i - lead_i;
    behind_q        <= !backlog_q[15] && (backlog_q >> 3) > line_rows_i;
    backlog_q       <= written_i + ~row_q;
    line_q          <= lines_q[index];
    index_q         <= index;
  end

  assign dropped_o = dropped_q[1];

`ifndef SYNTHESIS
  OpenedWhenReady_A: assert property (@(posedge clk_link_i) running_i && open_i |-> ready_o);
`endif

endmodule
