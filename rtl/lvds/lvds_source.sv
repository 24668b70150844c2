// The simulated LVDS source: video_source driving lvds_tx. Their headers describe the ports.
module lvds_source (
  input  logic        clk_pix_i,
  input  logic        clk_bit_i,
  input  logic        rst_pix_ni,
  input  logic        video_enable_i,

  // Mode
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
  input  logic        h_sync_low_i,
  input  logic        v_sync_low_i,

  // Picture
  input  logic [2:0]  pattern_i,
  input  logic [29:0] solid_i,
  input  logic [9:0]  depth_mask_i,
  output logic        pixel_req_o,
  output logic [15:0] pixel_x_o,
  output logic [15:0] pixel_y_o,
  input  logic [29:0] pixel_i,

  // Format
  input  logic        vesa_i,
  input  logic        four_lanes_i,
  input  logic        mirror_i,
  input  logic        swap_rb_i,
  input  logic        dual_i,
  input  logic [6:0]  clock_pattern_i,
  input  logic [23:0] tie_low_i,   // colour bits tied off between the two blocks
  input  logic [23:0] tie_high_i,

  output logic [7:0]  data_o,
  output logic        clock_o,
  output logic [58:0] probe_o      // {DE, VS, HS, y, x, RGB}, for waveforms
);

  logic        de, hs, vs, unused_valid;
  logic [15:0] x, y;
  logic [29:0] rgb;
  logic [23:0] rgb_tied, tie_low_q, tie_high_q;
  logic [5:0]  unused_low_bits;

  video_source u_video (
    .enable_i (video_enable_i),
    .valid_o  (unused_valid),
    .x_o      (x),
    .y_o      (y),
    .de_o     (de),
    .hs_o     (hs),
    .vs_o     (vs),
    .rgb_o    (rgb),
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
