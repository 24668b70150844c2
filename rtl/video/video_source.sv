// A parallel video stream of up to MaxPixels a clock: timing generator, pattern generator and pixel port.
//
// While pixel_req_o is high, pixels_i must hold the pixels from (pixel_x_o, pixel_y_o) on by the next
// clock edge. The stream outputs follow one clock later. Hold enable_i low for two clocks to reset.
`include "video_pkg.svh"

module video_source #(
  parameter int unsigned MaxPixels = 1            // 1, 2 or 4
) (
  input  logic                    clk_pix_i,
  input  logic                    enable_i,

  input  video_pkg::mode_t        mode_i,         // see video_timing
  input  video_pkg::picture_t     picture_i,
  input  logic [1:0]              pixels_log2_i,  // of the pixels in a clock

  // Pixel port
  output logic                    pixel_req_o,
  output logic [15:0]             pixel_x_o,
  output logic [15:0]             pixel_y_o,
  input  logic [30*MaxPixels-1:0] pixels_i,       // the leftmost in the lowest bits

  // Stream. x_o and y_o count through blanking too. All but rgb_o are of the clock's first pixel.
  output logic                    valid_o,        // the raster is running
  output logic [15:0]             x_o,
  output logic [15:0]             y_o,
  output logic [1:0]              phase_o,        // see video_timing
  output logic                    de_o,
  output logic                    hs_o,
  output logic                    vs_o,
  output logic [30*MaxPixels-1:0] rgb_o
);

  logic       running_q, active, h_sync, v_sync;
  logic [1:0] phase;

  video_timing u_timing (
    .clk_pix_i,
    .enable_i (running_q),
    .mode_i,
    .pixels_log2_i,
    .x_o      (pixel_x_o),
    .y_o      (pixel_y_o),
    .phase_o  (phase),
    .active_o (active),
    .h_sync_o (h_sync),
    .v_sync_o (v_sync)
  );

  assign pixel_req_o = running_q && active;

  video_pattern #(.MaxPixels(MaxPixels)) u_pattern (
    .clk_pix_i,
    .picture_i,
    .pixels_log2_i,
    .x_i      (pixel_x_o),
    .y_i      (pixel_y_o),
    .active_i (pixel_req_o),
    .pixels_i,
    .rgb_o
  );

  always_ff @(posedge clk_pix_i) begin
    running_q <= enable_i;
    valid_o   <= running_q;
    x_o       <= pixel_x_o;
    y_o       <= pixel_y_o;
    phase_o   <= phase;
    de_o      <= pixel_req_o;
    hs_o      <= h_sync;
    vs_o      <= v_sync;
  end

endmodule
