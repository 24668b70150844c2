// Carries pixels from the pixel clock to the link clock, in groups of one pixel for each lane.
//
// A raster cannot be stalled, so only the write pointer crosses, in Gray code, and the reader checks
// for overflow itself. That leaves it free to jump ahead to the next line. The pointer also advances
// through lines of vertical blanking, which gives the reader the same timing on every line.
//
// A group shows in written_o two to three link clocks after its last pixel; reads are combinational.
// The format may change, and the pointer returns to zero, only while valid_i is low and the reader rests.
module edp_pixel_fifo (
  input  logic        clk_pix_i,
  input  logic        clk_link_i,

  // Format
  input  logic [1:0]  lanes_log2_i,
  input  logic [4:0]  bpp_i,
  input  logic [15:0] width_i,
  input  logic [15:0] height_i,

  // Pixel clock
  input  logic        valid_i,
  input  logic [15:0] x_i,
  input  logic [15:0] y_i,
  input  logic [29:0] rgb_i,

  // Link clock
  output logic [15:0] written_o,  // groups so far
  input  logic [8:0]  group_i,
  output logic [29:0] pixel0_o,   // right-aligned, without the unused low bits of each colour
  output logic [29:0] pixel1_o,
  output logic [29:0] pixel2_o,
  output logic [29:0] pixel3_o,
  output logic [15:0] active_o,   // bit n is for line n modulo 16: it has pixels
  output logic [15:0] vblank_o    // the header that ends it has the vertical blanking flag
);

  function automatic logic [29:0] pack(input logic [29:0] rgb, input logic [4:0] bpp);
    if (bpp == 5'd24)      pack = {6'd0, rgb[29:22], rgb[19:12], rgb[9:2]};
    else if (bpp == 5'd18) pack = {12'd0, rgb[29:24], rgb[19:14], rgb[9:4]};
    else                   pack = rgb;
  endfunction

  function automatic logic [15:0] to_gray(input logic [15:0] binary);
    to_gray = binary ^ (binary >> 1);
  endfunction

  function automatic logic [15:0] from_gray(input logic [15:0] gray);
    from_gray = gray ^ (gray >> 8);
    from_gray = from_gray ^ (from_gray >> 4);
    from_gray = from_gray ^ (from_gray >> 2);
    from_gray = from_gray ^ (from_gray >> 1);
  endfunction

  logic [29:0] pixels_q [512];
  logic [3:0]  line_q;
  logic [8:0]  address_q, last_lane_q;
  logic [15:0] groups_q, gray_q, gray;

  always_ff @(posedge clk_pix_i) begin
    if (!valid_i) begin
      line_q      <= '0;
      address_q   <= '0;
      last_lane_q <= ~(9'h1ff << lanes_log2_i);
      groups_q    <= '0;
      gray_q      <= '0;
    end else if (x_i < width_i) begin
      pixels_q[address_q] <= pack(rgb_i, bpp_i);
      if (x_i == '0) begin
        active_o[line_q] <= y_i < height_i;
        vblank_o[line_q] <= y_i >= height_i - 16'd1;
        line_q           <= line_q + 4'd1;
      end
      if ((address_q & last_lane_q) == last_lane_q || x_i == width_i - 16'd1) begin
        address_q <= (address_q | last_lane_q) + 9'd1;
        gray_q    <= to_gray(groups_q + 16'd1);
        groups_q  <= groups_q + 16'd1;
      end else begin
        address_q <= address_q + 9'd1;
      end
    end
  end

  cdc_sync #(.Width(16)) u_sync (.clk_i(clk_link_i), .d_i(gray_q), .q_o(gray));

  assign written_o = from_gray(gray);

  // Lanes that are not in use read anything, so each port needs only part of the address.
  assign pixel0_o = pixels_q[group_i << lanes_log2_i];
  assign pixel1_o = pixels_q[(group_i << lanes_log2_i) | 9'd1];
  assign pixel2_o = pixels_q[{group_i[6:0], 2'd2}];
  assign pixel3_o = pixels_q[{group_i[6:0], 2'd3}];

endmodule
