// Works out how a line is cut into rows, bytes and transfer units (TUs), one addition a clock.
//
// start_i takes the format from the ports and works out everything; done_o follows 15 clocks later.
// The rates then follow each new Mvid. Fixed-point values have 15 fraction bits.
`include "edp_pkg.svh"

module edp_line_plan (
  input  logic            clk_link_i,
  input  logic            rst_ni,
  input  logic            stopped_i,      // the format follows the ports
  input  logic            start_i,
  output logic            done_o,

  input  logic [1:0]      pixels_log2_i,
  input  logic [2:0]      lane_count_i,
  input  logic            enhanced_framing_i,
  input  logic [3:0]      bpc_i,
  input  logic [15:0]     h_active_i,
  input  logic [6:0]      tu_size_i,

  input  logic            mvid_fresh_i,
  input  logic [19:0]     mvid_i,
  input  logic [19:0]     mvid_ceiling_i,

  // Format
  output logic [2:0]      lane_count_o,
  output logic [1:0]      lanes_log2_o,
  output edp_pkg::depth_e depth_o,
  output logic [15:0]     last_x_o,
  output logic [15:0]     line_rows_o,
  output logic [15:0]     line_bytes_o,   // on each lane
  output logic [6:0]      tu_size_o,
  output logic [4:0]      blanking_o,     // the least between two lines: marker, header and BE
  output logic [15:0]     late_rows_o,    // a backlog beyond this is an overflow

  // Rates
  output logic [29:0]     tu_bytes_o,     // bytes of the line that a TU uses up, fixed point
  output logic            too_fast_o,     // which is more than it holds
  output logic [15:0]     lead_o          // pixel clocks from a line's start in the raster to its start here
);

  // edp_tu_sizer and edp_line_pacer need four clocks for each.
  localparam logic [6:0] ShortestTu = 7'd16;

  // Half of what edp_pixel_fifo holds for one lane or two, and twice the longest lead
  localparam logic [15:0] LatePixels = 16'd1024;

  // From a line's stamp to the write of a row that its first clock fills
  localparam logic [15:0] DealerClocks = 16'd2;

  // Times 9, 12 or 15: the nibbles of two pixels
  function automatic logic [30:0] times_pair(input logic [26:0] value, input logic [1:0] depth);
    logic [30:0] high, low;
    high       = (depth == edp_pkg::Bpc10) ? {value, 4'd0} : {1'b0, value, 3'd0};
    low        = (depth == edp_pkg::Bpc10) ? ~(31'(value)) : (depth == edp_pkg::Bpc8) ? 31'(value) << 2 : 31'(value);
    times_pair = high + low + 31'(depth == edp_pkg::Bpc10);
  endfunction

  // The Mvid that fills four lanes, and 0.05 % more for the error of the measurement
  function automatic logic [19:0] fullest_mvid(input logic [1:0] depth);
    if (depth == edp_pkg::Bpc6)      fullest_mvid = 20'((32768 + 16) * 32 / 18);
    else if (depth == edp_pkg::Bpc8) fullest_mvid = 20'((32768 + 16) * 32 / 24);
    else                             fullest_mvid = 20'((32768 + 16) * 32 / 30);
  endfunction

  typedef enum logic [3:0] {
    Idle, Groups, LineBits, LineBytes, Multiply, TuBits, TuBytes, Limit, Publish
  } state_e;

  state_e      state_q;
  logic        starting_q, too_fast_q, over_q;
  logic [2:0]  bit_q;
  logic [1:0]  lanes_log2_q;  // lanes_log2_o goes all over the packer, so the arithmetic has a copy of its own
  logic [26:0] value_q;   // the pixels of one lane's line, then those of a TU on all lanes
  logic [30:0] scaled_q;
  logic [19:0] addend_q, fullest_q;
  logic [15:0] lead_q, margin_q, late_q;  // rows

  always_ff @(posedge clk_link_i) begin
    if (stopped_i) begin
      lane_count_o <= lane_count_i;
      lanes_log2_o <= lanes_log2_q;
      lanes_log2_q <= lane_count_i[2] ? 2'd2 : {1'b0, lane_count_i[1]};
      last_x_o     <= h_active_i - 16'd1;
      tu_size_o    <= (tu_size_i < ShortestTu) ? ShortestTu : tu_size_i;
      if (bpc_i == 4'd6)       depth_o <= edp_pkg::Bpc6;
      else if (bpc_i == 4'd10) depth_o <= edp_pkg::Bpc10;
      else                     depth_o <= edp_pkg::Bpc8;
    end

    // A sink may be told of enhanced framing under running video.
    blanking_o <= (lanes_log2_q[1] ? 5'd5 : lanes_log2_q[0] ? 5'd8 : 5'd14) + (enhanced_framing_i ? 5'd3 : 5'd0);
    done_o     <= 1'b0;

    if (state_q != Idle) begin
      case (state_q)
        Groups: begin
          state_q     <= LineBits;
          value_q     <= (27'(last_x_o) >> lanes_log2_q) + 27'd1;
          line_rows_o <= (lanes_log2_q[1] ? last_x_o >> 3 : last_x_o >> 2) + 16'd1;
          fullest_q   <= fullest_mvid(depth_o) >> (2'd2 - lanes_log2_q);
        end
        LineBits: begin
          state_q  <= LineBytes;
          scaled_q <= times_pair(value_q, depth_o);
          late_q   <= (line_rows_o << 2) + (line_rows_o << 1);
          // A TU sends its data in one burst. On top of that come rounding to rows and to clocks, and
          // 0.8 % of the line for down-spread and the excess of the ceiling.
          margin_q <= (line_rows_o >> 7) + 16'd4;
        end
        LineBytes: begin
          state_q      <= Multiply;
          line_bytes_o <= 16'((scaled_q[17:0] + 18'd3) >> 2);
          late_rows_o  <= lanes_log2_q[1] ? LatePixels >> 3 : LatePixels >> 2;
          if (late_q[15:8] == '0 && !(lanes_log2_q[1] && late_q[7])) late_rows_o <= late_q;
          too_fast_q   <= mvid_i > fullest_q;
          value_q      <= '0;
          addend_q     <= '0;
          bit_q        <= 3'd6;
        end
        Multiply: begin
          if (bit_q == 3'd7) state_q <= TuBits;
          value_q  <= (value_q << 1) + 27'(addend_q);
          addend_q <= 1'(tu_size_o >> bit_q) ? mvid_ceiling_i : '0;
          bit_q    <= bit_q - 3'd1;
        end
        TuBits: begin
          state_q  <= TuBytes;
          scaled_q <= times_pair(value_q, depth_o);
          lead_q   <= (lanes_log2_q[1] ? 16'(value_q[26:18]) : 16'(value_q[26:17])) + margin_q;
        end
        TuBytes: begin
          state_q  <= Limit;
          scaled_q <= scaled_q >> 2 >> lanes_log2_q;
        end
        Limit: begin
          state_q <= Publish;
          over_q  <= !too_fast_q && scaled_q[29:15] >= 15'(tu_size_o);
          if (lead_q > line_rows_o) lead_q <= line_rows_o;
        end
        default: begin
          state_q     <= Idle;
          tu_bytes_o  <= over_q ? 30'({tu_size_o, 15'd0}) : scaled_q[29:0];
          too_fast_o  <= too_fast_q;
          lead_o      <= ((lead_q << (lanes_log2_q[1] ? 3 : 2)) >> pixels_log2_i) + DealerClocks;
          done_o      <= starting_q;
        end
      endcase
    end

    if (start_i || mvid_fresh_i) begin
      state_q    <= Groups;
      starting_q <= start_i || (starting_q && state_q != Idle);
    end
    if (!rst_ni) state_q <= Idle;
  end

`ifndef SYNTHESIS
  WidthInRange_A: assert property (@(posedge clk_link_i) rst_ni && done_o |-> last_x_o < 16'd16384);
`endif

endmodule
