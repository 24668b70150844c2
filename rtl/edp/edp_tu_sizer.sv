// Works out the next transfer unit (TU): how many of its symbols are data, and how long it is.
//
// A line's last TU has the header and the next BE in the place of its fill. The next TU shows a clock after
// take_i, which may come every other clock. A line that cannot keep up is cut short, so that the headers stay
// on time.
module edp_tu_sizer (
  input  logic        clk_link_i,
  input  logic        running_i,

  // See edp_line_plan
  input  logic [15:0] line_bytes_i,
  input  logic [6:0]  tu_size_i,
  input  logic [29:0] tu_bytes_i,
  input  logic [4:0]  blanking_i,
  input  logic        too_fast_i,

  input  logic        late_i,    // see edp_gearbox

  output logic        ready_o,
  input  logic        take_i,
  output logic [6:0]  data_o,
  output logic [7:0]  length_o,
  output logic        last_o,
  output logic        cut_o      // it is the last, though the line has more bytes
);

  typedef enum logic {Compare, Offer} state_e;

  // The TU after the one that shows
  state_e      state_q;
  logic [29:0] due_q;    // its bytes, and the fraction that is carried to the next TU
  logic [15:0] left_q;   // bytes of the line, this TU's included
  logic        ends_q, full_q;
  logic [1:0]  early_q;  // bit 0 is set for a line's first two TUs, when late_i is still of the line before

  always_ff @(posedge clk_link_i) begin : size
    logic       late, cut, last;
    logic [6:0] data;
    if (running_i && state_q == Compare) begin
      state_q <= Offer;
      ends_q  <= left_q <= 16'(due_q[29:15]);
      full_q  <= due_q[29:15] > 15'(tu_size_i);
    end else if (take_i || !ready_o || !running_i) begin
      late = late_i && !early_q[0] && !too_fast_i;
      cut  = late || (ends_q && too_fast_i);
      last = ends_q || late || !running_i;
      data = cut ? 7'd1 : left_q[6:0];
      ready_o  <= running_i;
      cut_o    <= cut;
      last_o   <= last;
      data_o   <= last ? data : full_q ? tu_size_i : due_q[21:15];
      length_o <= last ? 8'(data) + 8'(blanking_i) : 8'(tu_size_i);

      state_q <= Compare;
      early_q <= {last, last || early_q[1]};
      left_q  <= last ? line_bytes_i : left_q - 16'(due_q[29:15]);
      // Rounding up puts data in a line's first TU at any rate.
      due_q   <= tu_bytes_i + (last ? 30'h7fff : 30'(due_q[14:0]));
    end
  end

`ifndef SYNTHESIS
  TakenWhenReady_A: assert property (@(posedge clk_link_i) running_i && take_i |-> ready_o && state_q == Offer);
`endif

endmodule
