// Works out how a line is cut into groups, bytes and transfer units (TUs). Latency is one clock.
//
// A group is one pixel for each lane. The format follows the ports while video is stopped; the rates
// also follow each new Mvid. Fixed-point values have 15 fraction bits.
module edp_line_plan (
  input  logic        clk_link_i,
  input  logic        rst_ni,
  input  logic        running_i,

  input  logic [2:0]  lane_count_i,
  input  logic [3:0]  bpc_i,
  input  logic [15:0] h_active_i,
  input  logic [6:0]  tu_size_i,

  input  logic        mvid_fresh_i,
  input  logic [19:0] mvid_i,
  input  logic [19:0] mvid_ceiling_i,

  // Format
  output logic [2:0]  lane_count_o,
  output logic [1:0]  lanes_log2_o,
  output logic [39:0] lane_mask_o,    // ones over the symbols of the lanes in use
  output logic [4:0]  bpp_o,
  output logic [15:0] width_o,
  output logic [15:0] line_groups_o,
  output logic [15:0] line_bytes_o,   // on each lane
  output logic [6:0]  tu_size_o,
  output logic [15:0] late_groups_o,  // a backlog beyond this is an overflow

  // Rates
  output logic [21:0] tu_data_o,      // mean data symbols in a TU, fixed point
  output logic [21:0] byte_cost_o,    // bytes of the line that one data symbol uses up, fixed point
  output logic        too_fast_o,     // pixels come faster than the lanes can take them
  output logic [15:0] lead_groups_o   // groups to collect before a line starts
);

  localparam logic [21:0] One = 22'd32768;

  // The 512 pixels of edp_pixel_fifo, less those written while its pointer crosses.
  localparam logic [15:0] FifoPixels = 16'd480;

  function automatic logic [15:0] min(input logic [19:0] a, input logic [15:0] b);
    min = (a < 20'(b)) ? a[15:0] : b;
  endfunction

  // Bytes a lane must carry in each link clock.
  function automatic logic [21:0] demand(input logic [19:0] mvid, input logic [4:0] bpp,
                                         input logic [1:0] lanes_log2);
    demand = 22'((25'(mvid) * 25'(bpp) + 25'd31) >> 3 >> lanes_log2);
  endfunction

  always_ff @(posedge clk_link_i) begin
    if (!running_i) begin
      lane_count_o  <= lane_count_i;
      lanes_log2_o  <= lane_count_i[2] ? 2'd2 : {1'b0, lane_count_i[1]};
      lane_mask_o   <= {{20{lane_count_i[2]}}, {10{|lane_count_i[2:1]}}, 10'h3ff} & {40{rst_ni}};
      bpp_o         <= (bpc_i == 4'd6) ? 5'd18 : (bpc_i == 4'd10) ? 5'd30 : 5'd24;
      width_o       <= h_active_i;
      tu_size_o     <= (tu_size_i == '0) ? 7'd1 : tu_size_i;
      line_groups_o <= ((width_o - 16'd1) >> lanes_log2_o) + 16'd1;
      line_bytes_o  <= 16'((20'(line_groups_o) * 20'(bpp_o) + 20'd7) >> 3);
      late_groups_o <= min(20'(line_groups_o) * 20'd6, FifoPixels >> lanes_log2_o);
    end

    if (!running_i || mvid_fresh_i) begin : rates
      logic [21:0] bytes;
      logic [19:0] tu_groups;
      bytes     = demand(mvid_ceiling_i, bpp_o, lanes_log2_o);
      tu_groups = 20'((27'(mvid_ceiling_i) * 27'(tu_size_o)) >> 15 >> lanes_log2_o);

      tu_data_o <= ((bytes < One) ? bytes : One) * 22'(tu_size_o);
      // The allowance of 0.05 % is for the error of the measurement.
      if (demand(mvid_i, bpp_o, lanes_log2_o) > One + 22'd16) begin
        too_fast_o  <= 1'b1;
        byte_cost_o <= bytes;
      end else begin
        too_fast_o  <= 1'b0;
        byte_cost_o <= One;
      end
      // A TU sends its data in one burst. On top of that come rounding, the gearbox's read-ahead,
      // and 0.8 % of the line for down-spread and the excess of the ceiling.
      lead_groups_o <= min(tu_groups + 20'd5 + (20'(line_groups_o) >> 7), line_groups_o);
    end
  end

endmodule
