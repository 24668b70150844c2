// Reads groups of pixels from edp_pixel_fifo and cuts them into one byte for each lane.
//
// After rewind_i, the first take_i only loads the line's first group. From then on bytes_o holds the
// bytes that the next take_i consumes. The end of a line is padded with zeros.
module edp_gearbox (
  input  logic        clk_link_i,

  // See edp_line_plan
  input  logic [1:0]  lanes_log2_i,
  input  logic [4:0]  bpp_i,
  input  logic [15:0] width_i,
  input  logic [15:0] late_groups_i,

  // FIFO
  input  logic [15:0] written_i,
  output logic [8:0]  group_o,
  input  logic [29:0] pixel0_i,
  input  logic [29:0] pixel1_i,
  input  logic [29:0] pixel2_i,
  input  logic [29:0] pixel3_i,

  input  logic        rewind_i,
  input  logic [15:0] first_group_i,
  input  logic        take_i,
  output logic [31:0] bytes_o,

  // At the last read
  output logic [9:0]  level_o,        // groups in the FIFO
  output logic        starved_o,      // the group had not been written
  output logic        late_o          // the backlog was too long
);

  logic [15:0] group_q;
  logic [15:0] pixels_q;  // left in the line
  logic [4:0]  spare_q;   // bits below the current byte
  logic [37:0] lane0_q, lane1_q, lane2_q, lane3_q;

  always_ff @(posedge clk_link_i) begin
    if (take_i) begin
      if (spare_q < 5'd8) begin
        lane0_q <= (lane0_q << bpp_i) | ((pixels_q > 16'd0) ? 38'(pixel0_i) : '0);
        lane1_q <= (lane1_q << bpp_i) | ((pixels_q > 16'd1) ? 38'(pixel1_i) : '0);
        lane2_q <= (lane2_q << bpp_i) | ((pixels_q > 16'd2) ? 38'(pixel2_i) : '0);
        lane3_q <= (lane3_q << bpp_i) | ((pixels_q > 16'd3) ? 38'(pixel3_i) : '0);
      end
    end
  end

  always_ff @(posedge clk_link_i) begin
    if (take_i) begin
      if (spare_q < 5'd8 && pixels_q != '0) begin : read
        logic [15:0] level, lanes;
        level = written_i - group_q;
        lanes = 16'd1 << lanes_log2_i;

        group_q   <= group_q + 16'd1;
        pixels_q  <= (pixels_q > lanes) ? pixels_q - lanes : '0;
        level_o   <= level[9:0];
        starved_o <= level[15] || level == '0;
        late_o    <= !level[15] && level > late_groups_i;
      end
      spare_q <= spare_q - 5'd8 + ((spare_q < 5'd8) ? bpp_i : '0);
    end else if (rewind_i) begin
      group_q  <= first_group_i;
      pixels_q <= width_i;
      spare_q  <= '0;
    end
  end

  assign group_o = group_q[8:0];
  assign bytes_o = {8'(lane3_q >> spare_q), 8'(lane2_q >> spare_q),
                    8'(lane1_q >> spare_q), 8'(lane0_q >> spare_q)};

endmodule
