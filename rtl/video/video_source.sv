// A parallel video stream: timing generator, pattern generator and pixel port.
//
// While pixel_req_o is high, pixel_i must hold the pixel at (pixel_x_o, pixel_y_o) by the next clock
// edge. The stream outputs follow one clock later. Hold enable_i low for two clocks to reset.
module video_source (
  input  logic        clk_pix_i,
  input  logic        enable_i,

  // The mode; see video_timing
  input  logic [15:0] h_active_i,
  input  logic [15:0] h_sync_start_i,
  input  logic [15:0] h_sync_end_i,
  input  logic [15:0] h_total_i,
  input  logic [15:0] h_stretch_i,
  input  logic [15:0] v_active_i,
  input  logic [15:0] v_sync_start_i,
  input  logic [15:0] v_sync_end_i,
  input  logic [15:0] v_total_i,
  input  logic [15:0] start_line_i,
  input  logic        h_sync_low_i,  // 1 = active low
  input  logic        v_sync_low_i,

  // The picture; see video_pattern
  input  logic [2:0]  pattern_i,
  input  logic [29:0] solid_i,
  input  logic [9:0]  depth_mask_i,

  // Pixel port
  output logic        pixel_req_o,
  output logic [15:0] pixel_x_o,
  output logic [15:0] pixel_y_o,
  input  logic [29:0] pixel_i,

  // Stream. x_o and y_o count through blanking too.
  output logic        valid_o,       // the raster is running
  output logic [15:0] x_o,
  output logic [15:0] y_o,
  output logic        de_o,
  output logic        hs_o,
  output logic        vs_o,
  output logic [29:0] rgb_o
);

  logic running_q, active, h_sync, v_sync;

  video_timing u_timing (
    .clk_pix_i,
    .enable_i (running_q),
    .h_active_i,
    .h_sync_start_i,
    .h_sync_end_i,
    .h_total_i,
    .h_stretch_i,
    .v_active_i,
    .v_sync_start_i,
    .v_sync_end_i,
    .v_total_i,
    .start_line_i,
    .x_o      (pixel_x_o),
    .y_o      (pixel_y_o),
    .active_o (active),
    .h_sync_o (h_sync),
    .v_sync_o (v_sync)
  );

  assign pixel_req_o = running_q && active;

  video_pattern u_pattern (
    .clk_pix_i,
    .pattern_i,
    .solid_i,
    .depth_mask_i,
    .x_i      (pixel_x_o),
    .y_i      (pixel_y_o),
    .active_i (pixel_req_o),
    .pixel_i,
    .rgb_o
  );

  always_ff @(posedge clk_pix_i) begin
    running_q <= enable_i;
    valid_o   <= running_q;
    x_o       <= pixel_x_o;
    y_o       <= pixel_y_o;
    de_o      <= pixel_req_o;
    hs_o      <= h_sync ^ h_sync_low_i;
    vs_o      <= v_sync ^ v_sync_low_i;
  end

endmodule
