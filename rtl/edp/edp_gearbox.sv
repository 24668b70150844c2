// Reads pairs of pixels from edp_pixel_fifo and cuts them into up to four bytes a clock for each lane.
//
// The bytes that count_i asks for come four clocks later, from slot 0 on; the other slots hold anything.
// A pair is 9, 12 or 15 nibbles, so a word is what is left of one pair and perhaps the start of the
// next, which is read only then.
`include "edp_pkg.svh"

module edp_gearbox (
  input  logic            clk_link_i,
  input  logic            running_i,

  // See edp_line_plan
  input  logic            one_lane_i,
  input  edp_pkg::depth_e depth_i,
  input  logic [15:0]     line_rows_i,
  input  logic [15:0]     late_rows_i,

  // See edp_line_pacer
  input  logic            open_i,       // this word starts a line, at first_row_i
  input  logic [15:0]     first_row_i,
  input  logic            active_i,     // otherwise the rows are only counted
  input  logic [2:0]      count_i,

  // FIFO
  input  logic [15:0]     written_i,
  output logic            read_o,
  output logic [8:0]      row_o,
  input  logic [59:0]     pair0_i,
  input  logic [59:0]     pair1_i,
  input  logic [59:0]     pair2_i,
  input  logic [59:0]     pair3_i,

  output logic [31:0]     bytes0_o,
  output logic [31:0]     bytes1_o,
  output logic [31:0]     bytes2_o,
  output logic [31:0]     bytes3_o,

  // At the last read
  output logic [9:0]      level_o,      // rows in the FIFO
  output logic            starved_o,    // for one clock: pixels were read before they were written
  output logic            late_o        // the backlog was too long
);

  // What follows the nibbles that have been used
  function automatic logic [31:0] rest_of(input logic [59:0] pair, input logic [3:0] used);
    rest_of = 32'((pair << {used, 2'd0}) >> 28);
  endfunction

  function automatic logic [31:0] start_of(input logic [31:0] pair, input logic [3:0] after);
    start_of = 32'(64'(pair) >> {after, 2'd0});
  endfunction

  // Each name ends in the clocks since count_i.
  logic [3:0]  size_q, spare_q, spare1_q, spare2_q, spare3_q, used2_q;
  logic [15:0] row1_q, level2_q;
  logic [12:0] end_row1_q;
  logic        beyond2_q;  // the line's last byte is only half pixels
  logic        half1_q, half2_q, fetch1_q, fetch2_q, read2_q, send1_q, send2_q, send3_q;
  logic [59:0] pair0_q, pair1_q, pair2_q, pair3_q;
  logic [31:0] rest0_q, rest1_q, rest2_q, rest3_q;

  always_ff @(posedge clk_link_i) begin : count
    logic [3:0] spare;
    logic       fetch;
    spare = open_i ? '0 : spare_q;
    fetch = {count_i, 1'b0} > spare;

    spare_q  <= spare - {count_i, 1'b0} + (fetch ? size_q : '0);
    spare1_q <= spare;
    fetch1_q <= fetch;
    read_o   <= fetch && active_i;
    send1_q  <= count_i != '0 && active_i;
    if (open_i) begin
      row1_q     <= first_row_i;
      end_row1_q <= 13'(first_row_i + line_rows_i);
      half1_q    <= 1'b0;
    end else if (fetch1_q) begin
      if (!one_lane_i || half1_q) row1_q <= row1_q + 16'd1;
      half1_q <= one_lane_i && !half1_q;
    end

    if (!running_i) size_q <= (depth_i == edp_pkg::Bpc6) ? 4'd9 : (depth_i == edp_pkg::Bpc8) ? 4'd12 : 4'd15;
  end

  always_ff @(posedge clk_link_i) begin
    if (send3_q) begin
      bytes0_o <= rest0_q | start_of(pair0_q[59:28], spare3_q);
      bytes1_o <= rest1_q | start_of(pair1_q[59:28], spare3_q);
      bytes2_o <= rest2_q | start_of(pair2_q[59:28], spare3_q);
      bytes3_o <= rest3_q | start_of(pair3_q[59:28], spare3_q);
    end

    if (send2_q) begin
      rest0_q <= rest_of(pair0_q, used2_q);
      rest1_q <= rest_of(pair1_q, used2_q);
      rest2_q <= rest_of(pair2_q, used2_q);
      rest3_q <= rest_of(pair3_q, used2_q);
    end
    if (read2_q && beyond2_q) begin
      pair0_q <= '0;
      pair1_q <= '0;
      pair2_q <= '0;
      pair3_q <= '0;
    end else if (read2_q) begin
      pair0_q <= half2_q ? pair1_i : pair0_i;
      pair1_q <= pair1_i;
      pair2_q <= pair2_i;
      pair3_q <= pair3_i;
    end
    send3_q  <= send2_q;
    spare3_q <= spare2_q;

    // With nothing to spare, the pair may be from a deeper format.
    used2_q  <= (spare1_q == '0) ? 4'd15 : size_q - spare1_q;
    send2_q  <= send1_q;
    spare2_q <= spare1_q;
    half2_q  <= half1_q;
  end

  always_ff @(posedge clk_link_i) begin
    starved_o <= 1'b0;
    if (read2_q) starved_o <= !beyond2_q && (level2_q[15] || level2_q == '0);
    if (fetch2_q) late_o <= !level2_q[15] && level2_q > late_rows_i;
    if (fetch1_q) begin
      level2_q  <= written_i - row1_q;
      beyond2_q <= row1_q[12:0] == end_row1_q;
    end
    fetch2_q <= fetch1_q;
    read2_q  <= read_o;
    if (!running_i) late_o <= 1'b0;
  end

  assign row_o   = row1_q[8:0];
  assign level_o = level2_q[9:0];

`ifndef SYNTHESIS
  AWordAtMost_A: assert property (@(posedge clk_link_i) running_i |-> count_i <= 3'd4);
`endif

endmodule
