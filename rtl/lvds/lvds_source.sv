// The simulated LVDS source: video_source driving lvds_tx. Their headers describe the ports.
`include "video_pkg.svh"

module lvds_source (
  input  logic        clk_pix_i,
  input  logic        clk_ddr_i,
  input  logic        rst_pix_ni,
  input  logic        video_enable_i,

  input  video_pkg::mode_t    mode_i,
  input  video_pkg::picture_t picture_i,

  // Pixel port
  output logic        pixel_req_o,
  output logic [15:0] pixel_x_o,
  output logic [15:0] pixel_y_o,
  input  logic [29:0] pixels_i,

  // Format
  input  logic        vesa_i,
  input  logic        four_lanes_i,
  input  logic        mirror_i,
  input  logic        swap_rb_i,
  input  logic        dual_i,
  input  logic [6:0]  clock_pattern_i,
  input  logic [23:0] tie_low_i,   // colour bits tied off between the two blocks
  input  logic [23:0] tie_high_i,

  output logic [15:0] data_o,
  output logic [1:0]  clock_o,
  output logic [58:0] probe_o      // {DE, VS, HS, y, x, RGB}, for waveforms
);

  logic        de, hs, vs, unused_valid;
  logic [15:0] x, y;
  logic [29:0] rgb;
  logic [23:0] rgb_tied, tie_low_q, tie_high_q;
  logic [5:0]  unused_low_bits;
  logic [1:0]  unused_phase;

  video_source u_video (
    .enable_i      (video_enable_i),
    .pixels_log2_i ('0),
    .valid_o       (unused_valid),
    .x_o           (x),
    .y_o           (y),
    .phase_o       (unused_phase),
    .de_o          (de),
    .hs_o          (hs),
    .vs_o          (vs),
    .rgb_o         (rgb),
    .*
  );

  always_ff @(posedge clk_pix_i) begin
    if (!rst_pix_ni) begin
      tie_low_q  <= tie_low_i;
      tie_high_q <= tie_high_i;
    end
  end

  assign rgb_tied        = {rgb[29:22], rgb[19:12], rgb[9:2]} & ~tie_low_q | tie_high_q;
  assign unused_low_bits = {rgb[21:20], rgb[11:10], rgb[1:0]};
  assign probe_o         = {de, vs, hs, y, x, rgb_tied};

  lvds_tx u_tx (
    .rgb_i (rgb_tied),
    .de_i  (de),
    .hs_i  (hs),
    .vs_i  (vs),
    .*
  );

endmodule
