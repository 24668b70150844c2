// Times each line: when it opens, which symbols of each transfer unit (TU) are data, and when it closes.
//
// A line opens once the FIFO holds a fixed lead and then runs at the measured pixel rate, so every line
// takes the same time and BS follows the source's line period to a clock or two. Lines of vertical
// blanking go through the same steps; edp_framer just sends none of them.
//
// A line that cannot keep up is closed early, so that the headers stay on time.
module edp_line_pacer (
  input  logic        clk_link_i,
  input  logic        rst_ni,
  input  logic        running_i,

  // See edp_line_plan
  input  logic [15:0] line_groups_i,
  input  logic [15:0] line_bytes_i,
  input  logic [15:0] lead_groups_i,
  input  logic [6:0]  tu_size_i,
  input  logic [21:0] tu_data_i,
  input  logic [21:0] byte_cost_i,
  input  logic        too_fast_i,

  // FIFO
  input  logic [15:0] written_i,
  input  logic [15:0] lines_active_i,
  input  logic [15:0] lines_vblank_i,

  // Gearbox
  output logic        rewind_o,
  output logic [15:0] first_group_o,
  output logic        take_o,
  input  logic        starved_i,
  input  logic        late_i,

  // Framer. Opening an active line and closing any line wait for free_i.
  input  logic        free_i,
  output logic        open_o,
  output logic        data_o,
  output logic        fill_start_o,
  output logic        fill_end_o,
  output logic        close_o,
  output logic        active_o,
  output logic        vblank_o,

  output logic [2:0]  state_o,
  output logic        underflow_o,  // sticky until reset
  output logic        overflow_o
);

  localparam logic [2:0] Waiting   = 3'd0;
  localparam logic [2:0] Prime     = 3'd1;  // the gearbox loads its first group
  localparam logic [2:0] Open      = 3'd2;
  localparam logic [2:0] Close     = 3'd3;
  localparam logic [2:0] Data      = 3'd4;  // this state and those after it are within a TU
  localparam logic [2:0] FillStart = 3'd5;
  localparam logic [2:0] Fill      = 3'd6;
  localparam logic [2:0] FillEnd   = 3'd7;

  function automatic logic [2:0] slot(input logic [6:0] left, input logic [6:0] fill);
    if (left > fill)       slot = Data;
    else if (left == 7'd1) slot = FillEnd;
    else if (left == fill) slot = FillStart;
    else                   slot = Fill;
  endfunction

  logic [2:0]  state_q;
  logic [3:0]  line_q;
  logic [6:0]  left_q;    // symbols left in the TU, this one included
  logic [21:0] due_q;     // its data symbols, and the fraction carried to the next TU
  logic [31:0] budget_q;  // bytes left in the line, fixed point

  always_ff @(posedge clk_link_i) begin
    if (!running_i) begin
      state_q <= Waiting;
    end else if (state_q >= Data) begin : in_tu
      logic [6:0]  left;
      logic [21:0] due;
      left = left_q - 7'd1;
      due  = due_q;
      if (left == '0) begin
        left = tu_size_i;
        due  = tu_data_i + 22'(due[14:0]);
      end

      state_q <= slot(left, tu_size_i - due[21:15]);
      left_q  <= left;
      due_q   <= due;
      if (state_q == Data) begin
        if (starved_i) underflow_o <= underflow_o || active_o;
        if (budget_q <= 32'(byte_cost_i) || late_i) begin
          state_q <= Close;
          if (active_o && (late_i || too_fast_i)) overflow_o <= 1'b1;
        end
        budget_q <= budget_q - 32'(byte_cost_i);
      end
    end else if (state_q == Open) begin : first_tu
      logic [21:0] due;
      due = tu_data_i + 22'h7fff;  // rounding up puts data in the first TU at any rate

      if (free_i || !active_o) state_q <= slot(tu_size_i, tu_size_i - due[21:15]);
      left_q   <= tu_size_i;
      due_q    <= due;
      budget_q <= {1'b0, line_bytes_i, 15'd0};
    end else if (state_q == Prime) begin
      state_q  <= Open;
      active_o <= lines_active_i[line_q];
      vblank_o <= lines_vblank_i[line_q];
    end else begin : between_lines
      logic [15:0] backlog;  // negative after a line that closed early
      logic        ready, drop;
      backlog = written_i - first_group_o;
      ready   = state_q == Waiting && !backlog[15] && backlog >= lead_groups_i;
      // When lines are shorter than their headers, dropping some keeps the frames in step.
      drop    = ready && (backlog >> 3) > line_groups_i;

      if (drop || (state_q == Close && free_i)) begin
        state_q       <= Waiting;
        first_group_o <= first_group_o + line_groups_i;
        line_q        <= line_q + 4'd1;
        if (drop) overflow_o <= 1'b1;
      end else if (ready) begin
        state_q <= Prime;
      end
    end

    if (!running_i) begin
      line_q        <= '0;
      first_group_o <= '0;
      if (!rst_ni) begin
        underflow_o <= 1'b0;
        overflow_o  <= 1'b0;
      end
    end
  end

  assign state_o      = state_q;
  assign open_o       = state_q == Open;
  assign data_o       = state_q == Data;
  assign fill_start_o = state_q == FillStart;
  assign fill_end_o   = state_q == FillEnd;
  assign close_o      = state_q == Close;
  assign rewind_o     = state_q == Waiting;
  assign take_o       = state_q == Data || state_q == Prime;

`ifndef SYNTHESIS
  always_ff @(posedge clk_link_i) begin
    if (rst_ni && running_i) begin
      WidthInRange_A: assert (line_groups_i != '0 && line_groups_i <= 16'd16384);
      DataFitsTu_A: assert (tu_data_i <= {tu_size_i, 15'd0});
    end
  end
`endif

endmodule
