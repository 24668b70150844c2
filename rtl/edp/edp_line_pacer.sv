// Times each line: when it opens, which slots of each word are data or fill, and when it closes.
//
// A line opens a fixed lead after the raster's and then runs at the measured pixel rate, so every line
// takes the same time and BS follows the source's line period to about a symbol. Lines of vertical
// blanking go through the same steps; edp_framer just sends none of them. So they need not wait for a
// header or a packet to end, unless they would close before it does. That lets late lines catch up.
//
// Transfer units (TUs) begin at any slot. None is shorter than a word, so a word holds the end of one
// and the start of the next at most. The first clock counts symbols and the second lays the word out.
`include "edp_pkg.svh"

module edp_line_pacer (
  input  logic             clk_link_i,
  input  logic             running_i,
  input  logic [1:0]       lanes_log2_i,
  input  logic             video_active_i,
  input  logic [1:0]       sdp_enable_i,

  // See edp_line_queue
  input  logic             line_ready_i,
  input  logic [1:0]       line_slot_i,
  input  logic             line_active_i,
  input  logic             line_vblank_i,
  output logic             line_open_o,

  // See edp_tu_sizer
  input  logic             tu_ready_i,
  input  logic [6:0]       tu_data_i,
  input  logic [7:0]       tu_length_i,
  input  logic             tu_last_i,
  input  logic             tu_cut_i,
  output logic             tu_take_o,

  output edp_pkg::layout_t layout_o,
  output edp_pkg::marks_t  marks_o,
  output logic [1:0]       sdp_room_o,  // the secondary-data packets that may follow the MSA
  output edp_pkg::pace_e   pace_o,
  output logic             cut_o        // a line with pixels has been cut short
);

  // The clocks that the pacer must let pass for the header and the packets with which blanking begins. The loops
  // make it a table.
  function automatic logic [5:0] overhead(input logic [1:0] lanes_log2, input logic [1:0] sdps);
    overhead = '0;
    for (int lanes = 0; lanes < 3; lanes++) begin
      for (int slots = 0; slots < 4; slots++) begin
        if (lanes_log2 == 2'(lanes) && sdps == 2'(slots)) begin
          overhead = 6'(edp_pkg::header_words(2'(lanes))) + 6'(edp_pkg::msa_words(2'(lanes))) - 6'd1 +
                     6'((slots + 1) / 2 * edp_pkg::sdp_words(2'(lanes)));
        end
      end
    end
  endfunction

  // The current TU, counted from slot 0 of the current word
  logic [7:0] end_d, end_q;    // its last symbol
  logic [8:0] stop_d, stop_q;  // the symbol after its data; negative once that has passed
  logic       last_q, cut_q;
  logic       go_q, next_active_q, next_vblank_q, active_q, vblank_q;

  // Packets are not part of a TU's length, so that they can run on into a line that is not sent.
  logic       blanking_begins_q;
  logic [5:0] msa_left_q;  // clocks until the MSA and the packets that follow it are out of the way

  // The word before, which is being laid out
  logic [2:0] head_q;
  logic [1:0] slot_q;
  logic       stopped_q, ended_q, taken_q, was_last_q;

  logic       ends;
  logic [1:0] open_slot_q, slot;  // where the TU ends, or the wait for the next line

  assign ends        = end_q[7:2] == '0;
  assign slot        = (end_q[1:0] > open_slot_q) ? end_q[1:0] : open_slot_q;
  assign tu_take_o   = ends && go_q;
  assign line_open_o = tu_take_o && last_q;

  always_comb begin
    if (!ends) begin
      end_d  = end_q - 8'd4;
      stop_d = stop_q - 9'd4;
      if (last_q) begin
        // Once the line has closed, one that is not sent may start under its header.
        if (line_ready_i && !line_active_i && (stop_q[8] || stop_q[7:2] == '0) && end_q <= 8'(tu_data_i)) end_d = '0;
      end
    end else if (go_q) begin
      end_d  = {6'h3f, slot} + tu_length_i;
      stop_d = {7'h7f, slot} + 9'(tu_data_i) + 9'd1;
    end else begin
      end_d  = '0;
      stop_d = '1;
    end
  end

  always_ff @(posedge clk_link_i) begin : pace
    logic msa_comes;     // with the header that ends this line
    logic closes_clear;  // the next TU does not close a line under the packets
    head_q     <= stop_q[8] ? 3'd0 : (stop_q[7:2] != '0) ? 3'd4 : 3'(stop_q[1:0]);
    stopped_q  <= stop_q[8:2] == '0;
    slot_q     <= slot;
    ended_q    <= ends;
    taken_q    <= tu_take_o;
    was_last_q <= last_q;
    cut_o      <= 1'b0;

    end_q  <= end_d;
    stop_q <= stop_d;
    if (tu_take_o) begin
      last_q <= tu_last_i;
      cut_q  <= tu_cut_i;
    end
    if (line_open_o) begin
      active_q          <= next_active_q;
      vblank_q          <= next_vblank_q;
      blanking_begins_q <= next_active_q || !vblank_q;
    end

    if (msa_left_q != '0) msa_left_q <= msa_left_q - 6'd1;
    closes_clear = !tu_last_i || msa_left_q <= 6'(tu_data_i[6:2]);

    if (!last_q) begin
      go_q        <= !tu_take_o && closes_clear;
      open_slot_q <= '0;
    end else begin
      msa_comes = vblank_q && (blanking_begins_q || !video_active_i) && (taken_q || !stop_q[8]);
      if (msa_comes) begin
        msa_left_q <= overhead(lanes_log2_i, sdp_enable_i);
        sdp_room_o <= sdp_enable_i;
      end
      go_q <= tu_ready_i && line_ready_i && !tu_take_o && !(msa_comes && (line_active_i || tu_last_i)) &&
              (line_active_i ? msa_left_q == '0 : closes_clear);
      cut_o         <= taken_q && cut_q && active_q;
      open_slot_q   <= line_slot_i;
      next_active_q <= line_active_i;
      next_vblank_q <= line_vblank_i;
    end

    if (!running_i) begin
      end_q      <= '0;
      stop_q     <= '1;
      last_q     <= 1'b1;
      go_q       <= 1'b0;
      active_q   <= 1'b0;
      msa_left_q <= '0;
    end
  end

  edp_pkg::layout_t layout_d;
  edp_pkg::marks_t  marks_d;
  edp_pkg::pace_e   pace_d;
  logic [2:0]       gap;

  assign gap = 3'(slot_q) + 3'd1 - head_q;

  always_comb begin
    layout_d       = {head_q, head_q, 2'd0};
    marks_d        = '0;
    marks_d.active = active_q;
    marks_d.vblank = vblank_q;
    if (head_q[2])       pace_d = edp_pkg::PaceData;
    else if (was_last_q) pace_d = edp_pkg::PaceWaiting;
    else                 pace_d = edp_pkg::PaceFill;

    if (stopped_q) begin
      if (was_last_q) begin
        marks_d.close      = 1'b1;
        marks_d.close_slot = head_q[1:0];
        pace_d             = edp_pkg::PaceClose;
      end else if (!ended_q || head_q[1:0] < slot_q) begin
        marks_d.fill_start = 4'b1000 >> head_q[1:0];
        pace_d             = edp_pkg::PaceFillStart;
      end
    end

    if (ended_q) begin
      marks_d.end_slot = slot_q;
      if (!was_last_q && head_q <= 3'(slot_q)) begin
        marks_d.fill_end = 1'b1;
        pace_d           = edp_pkg::PaceFillEnd;
      end
    end

    if (taken_q) begin
      layout_d     = {(stop_q[8] ? 3'(stop_q[1:0]) : 3'd4) - gap, head_q, gap[1:0]};
      marks_d.open = was_last_q;
      if (was_last_q) pace_d = edp_pkg::PaceOpen;
      if (stop_q[8] && last_q) begin
        marks_d.close      = 1'b1;
        marks_d.close_slot = stop_q[1:0];
        pace_d             = edp_pkg::PaceClose;
      end else if (stop_q[8]) begin
        marks_d.fill_start = marks_d.fill_start | (4'b1000 >> stop_q[1:0]);
      end
    end
  end

  always_ff @(posedge clk_link_i) begin
    layout_o <= layout_d;
    marks_o  <= marks_d;
    pace_o   <= pace_d;
  end

`ifndef SYNTHESIS
  NoPauseWithinALine_A: assert property (@(posedge clk_link_i)
      running_i && active_q && ends && !last_q |-> go_q);
`endif

endmodule
