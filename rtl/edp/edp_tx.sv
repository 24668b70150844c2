// The main link of an eDP source: video_source feeding edp_packer, whose notes on latency apply.
//
// Hold rst_ni low for 12 link clocks; the lanes are zero meanwhile. The raster starts at start_line_i
// once video_enable_i is high, Mvid is measured and five idle headers are out. It starts there again
// after training. Only v_total_i may change while it runs.
module edp_tx (
  input  logic        clk_pix_i,
  input  logic        clk_link_i,
  input  logic        rst_ni,              // link clock; the pixel side follows by itself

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
  input  logic        h_sync_low_i,
  input  logic        v_sync_low_i,

  // The picture and the pixel port; see video_source
  input  logic [2:0]  pattern_i,
  input  logic [29:0] solid_i,
  input  logic [9:0]  depth_mask_i,
  output logic        pixel_req_o,
  output logic [15:0] pixel_x_o,
  output logic [15:0] pixel_y_o,
  input  logic [29:0] pixel_i,

  // The link
  input  logic [1:0]  training_pattern_i,  // 0 none, 1 to 3 TPS1 to TPS3; from any clock
  input  logic [2:0]  lane_count_i,        // 1, 2 or 4; a change restarts the video
  input  logic        enhanced_framing_i,
  input  logic        assr_i,

  // The stream. The depth and the TU size are taken while video is stopped.
  input  logic        video_enable_i,      // from any clock
  input  logic [3:0]  bpc_i,               // 6, 8 or 10
  input  logic [6:0]  tu_size_i,           // 32 to 64 are legal
  input  logic [23:0] mvid_override_i,     // sent in place of the measured Mvid, unless 0
  input  logic [15:0] sr_interval_i,       // markers from one SR to the next; 512 is legal
  input  logic        scramble_i,
  input  logic        lane_skew_i,

  // Main stream attributes, sent as given
  input  logic [15:0] msa_h_total_i,
  input  logic [15:0] msa_v_total_i,
  input  logic [15:0] msa_h_start_i,
  input  logic [15:0] msa_v_start_i,
  input  logic [14:0] msa_h_sync_width_i,
  input  logic [14:0] msa_v_sync_width_i,
  input  logic        msa_h_sync_low_i,
  input  logic        msa_v_sync_low_i,
  input  logic [15:0] msa_width_i,
  input  logic [15:0] msa_height_i,
  input  logic [7:0]  msa_misc0_i,
  input  logic [7:0]  msa_misc1_i,

  // Link clock
  output logic [39:0] symbols_o,           // lane n in bits [10n+9:10n], bit 0 first; 0 if unused
  output logic        video_active_o,      // the last header had the no-video flag clear
  output logic        underflow_o,         // sticky until reset
  output logic        overflow_o,
  output logic [23:0] probe_o              // {FIFO groups[9:0], framer[1:0], pacer[2:0], K, byte}
);

  logic        raster_enable, valid;
  logic [15:0] x, y;
  logic [29:0] rgb;
  logic        unused_de, unused_hs, unused_vs;  // the link carries no syncs: the MSA describes them

  video_source u_video (
    .clk_pix_i,
    .enable_i (raster_enable),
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
    .h_sync_low_i,
    .v_sync_low_i,
    .pattern_i,
    .solid_i,
    .depth_mask_i,
    .pixel_req_o,
    .pixel_x_o,
    .pixel_y_o,
    .pixel_i,
    .valid_o  (valid),
    .x_o      (x),
    .y_o      (y),
    .de_o     (unused_de),
    .hs_o     (unused_hs),
    .vs_o     (unused_vs),
    .rgb_o    (rgb)
  );

  edp_packer u_packer (
    .clk_pix_i,
    .clk_link_i,
    .rst_ni,
    .h_active_i,
    .v_active_i,
    .raster_enable_o (raster_enable),
    .valid_i         (valid),
    .x_i             (x),
    .y_i             (y),
    .rgb_i           (rgb),
    .training_pattern_i,
    .lane_count_i,
    .enhanced_framing_i,
    .assr_i,
    .video_enable_i,
    .bpc_i,
    .tu_size_i,
    .mvid_override_i,
    .sr_interval_i,
    .scramble_i,
    .lane_skew_i,
    .msa_h_total_i,
    .msa_v_total_i,
    .msa_h_start_i,
    .msa_v_start_i,
    .msa_h_sync_width_i,
    .msa_v_sync_width_i,
    .msa_h_sync_low_i,
    .msa_v_sync_low_i,
    .msa_width_i,
    .msa_height_i,
    .msa_misc0_i,
    .msa_misc1_i,
    .symbols_o,
    .video_active_o,
    .underflow_o,
    .overflow_o,
    .probe_o
  );

endmodule
