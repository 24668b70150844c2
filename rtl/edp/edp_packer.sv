// Turns a raster into the 8b/10b symbols of a DisplayPort main link, one a lane on each link clock.
//
// A pixel waits about one transfer unit and 0.8 % of a line in the FIFO. From the framer, which
// probe_o and video_active_o show, lane 0 takes two more clocks.
//
// The packer owns the raster: it starts it with raster_enable_o when the link can take video. Both
// clocks must run until video_active_o has fallen. Hold rst_ni low for 12 link clocks.
module edp_packer (
  input  logic        clk_pix_i,
  input  logic        clk_link_i,
  input  logic        rst_ni,              // link clock; the pixel side follows by itself

  // The raster, on the pixel clock. x_i and y_i count through blanking too.
  input  logic [15:0] h_active_i,          // 1 to 16384
  input  logic [15:0] v_active_i,
  output logic        raster_enable_o,
  input  logic        valid_i,
  input  logic [15:0] x_i,
  input  logic [15:0] y_i,
  input  logic [29:0] rgb_i,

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

  // Control
  logic [1:0]  training_request;
  logic [7:0]  training_byte;
  logic        halt, training_k, training_negative, video_enable, video_wanted, running;

  // Clock ratio and line plan
  logic [19:0] mvid, mvid_ceiling;
  logic        mvid_valid, mvid_fresh, too_fast;
  logic [2:0]  lane_count;
  logic [1:0]  lanes_log2;
  logic [39:0] lane_mask;
  logic [4:0]  bpp;
  logic [6:0]  tu_size;
  logic [15:0] width, line_groups, line_bytes, late_groups, lead_groups;
  logic [21:0] tu_data, byte_cost;

  // Pixels
  logic [15:0] written, first_group, lines_active, lines_vblank;
  logic [8:0]  group;
  logic [29:0] pixel0, pixel1, pixel2, pixel3;
  logic [9:0]  level;
  logic [31:0] pixel_bytes;
  logic        rewind, take, starved, late;

  // Framing
  logic        free, open, data, fill_start, fill_end, close, active, vblank, msa_fetch;
  logic [2:0]  pacer_state;
  logic [1:0]  framer_phase;
  logic [23:0] sent_mvid;
  logic [5:0]  msa_step;
  logic [31:0] msa_bytes;

  // Coding
  logic [31:0] bytes, scrambled;
  logic        k, training, negative;
  logic [9:0]  code0, code1, code2, code3;

  cdc_sync #(.Width(2)) u_training_sync (
    .clk_i (clk_link_i),
    .d_i   (training_pattern_i),
    .q_o   (training_request)
  );

  cdc_sync u_enable_sync (.clk_i(clk_link_i), .d_i(video_enable_i), .q_o(video_enable));
  cdc_sync u_raster_sync (.clk_i(clk_pix_i), .d_i(running), .q_o(raster_enable_o));

  always_ff @(posedge clk_link_i) video_wanted <= video_enable && lane_count_i == lane_count;

  edp_training_pattern u_training (
    .clk_link_i,
    .rst_ni,
    .request_i  (training_request),
    .halt_o     (halt),
    .byte_o     (training_byte),
    .k_o        (training_k),
    .negative_o (training_negative)
  );

  edp_video_gate u_gate (
    .clk_link_i,
    .halt_i       (halt),
    .wanted_i     (video_wanted),
    .mvid_valid_i (mvid_valid),
    .line_done_i  (close && free),
    .running_o    (running)
  );

  edp_mvid_meter u_meter (
    .clk_pix_i,
    .clk_link_i,
    .rst_ni,
    .valid_o   (mvid_valid),
    .fresh_o   (mvid_fresh),
    .mvid_o    (mvid),
    .ceiling_o (mvid_ceiling)
  );

  edp_line_plan u_plan (
    .clk_link_i,
    .rst_ni,
    .lane_count_i,
    .bpc_i,
    .h_active_i,
    .tu_size_i,
    .running_i      (running),
    .mvid_fresh_i   (mvid_fresh),
    .mvid_i         (mvid),
    .mvid_ceiling_i (mvid_ceiling),
    .lane_count_o   (lane_count),
    .lanes_log2_o   (lanes_log2),
    .lane_mask_o    (lane_mask),
    .bpp_o          (bpp),
    .width_o        (width),
    .line_groups_o  (line_groups),
    .line_bytes_o   (line_bytes),
    .tu_size_o      (tu_size),
    .late_groups_o  (late_groups),
    .tu_data_o      (tu_data),
    .byte_cost_o    (byte_cost),
    .too_fast_o     (too_fast),
    .lead_groups_o  (lead_groups)
  );

  edp_pixel_fifo u_fifo (
    .clk_pix_i,
    .clk_link_i,
    .valid_i,
    .x_i,
    .y_i,
    .rgb_i,
    .lanes_log2_i (lanes_log2),
    .bpp_i        (bpp),
    .width_i      (width),
    .height_i     (v_active_i),
    .written_o    (written),
    .group_i      (group),
    .pixel0_o     (pixel0),
    .pixel1_o     (pixel1),
    .pixel2_o     (pixel2),
    .pixel3_o     (pixel3),
    .active_o     (lines_active),
    .vblank_o     (lines_vblank)
  );

  edp_gearbox u_gearbox (
    .clk_link_i,
    .lanes_log2_i  (lanes_log2),
    .bpp_i         (bpp),
    .width_i       (width),
    .late_groups_i (late_groups),
    .written_i     (written),
    .group_o       (group),
    .pixel0_i      (pixel0),
    .pixel1_i      (pixel1),
    .pixel2_i      (pixel2),
    .pixel3_i      (pixel3),
    .rewind_i      (rewind),
    .first_group_i (first_group),
    .take_i        (take),
    .bytes_o       (pixel_bytes),
    .level_o       (level),
    .starved_o     (starved),
    .late_o        (late)
  );

  edp_line_pacer u_pacer (
    .clk_link_i,
    .rst_ni,
    .running_i      (running),
    .line_groups_i  (line_groups),
    .line_bytes_i   (line_bytes),
    .lead_groups_i  (lead_groups),
    .tu_size_i      (tu_size),
    .tu_data_i      (tu_data),
    .byte_cost_i    (byte_cost),
    .too_fast_i     (too_fast),
    .written_i      (written),
    .lines_active_i (lines_active),
    .lines_vblank_i (lines_vblank),
    .rewind_o       (rewind),
    .first_group_o  (first_group),
    .take_o         (take),
    .starved_i      (starved),
    .late_i         (late),
    .free_i         (free),
    .open_o         (open),
    .data_o         (data),
    .fill_start_o   (fill_start),
    .fill_end_o     (fill_end),
    .close_o        (close),
    .active_o       (active),
    .vblank_o       (vblank),
    .state_o        (pacer_state),
    .underflow_o,
    .overflow_o
  );

  edp_msa u_msa (
    .clk_link_i,
    .mvid_i         (sent_mvid),
    .h_total_i      (msa_h_total_i),
    .v_total_i      (msa_v_total_i),
    .h_start_i      (msa_h_start_i),
    .v_start_i      (msa_v_start_i),
    .h_sync_width_i (msa_h_sync_width_i),
    .v_sync_width_i (msa_v_sync_width_i),
    .h_sync_low_i   (msa_h_sync_low_i),
    .v_sync_low_i   (msa_v_sync_low_i),
    .width_i        (msa_width_i),
    .height_i       (msa_height_i),
    .misc0_i        (msa_misc0_i),
    .misc1_i        (msa_misc1_i),
    .lanes_log2_i   (lanes_log2),
    .fetch_i        (msa_fetch),
    .step_i         (msa_step),
    .bytes_o        (msa_bytes)
  );

  edp_framer u_framer (
    .clk_link_i,
    .enhanced_framing_i,
    .sr_interval_i,
    .mvid_override_i,
    .lanes_log2_i        (lanes_log2),
    .mvid_i              (mvid),
    .halt_i              (halt),
    .training_byte_i     (training_byte),
    .training_k_i        (training_k),
    .training_negative_i (training_negative),
    .video_wanted_i      (video_wanted),
    .free_o              (free),
    .open_i              (open),
    .data_i              (data),
    .fill_start_i        (fill_start),
    .fill_end_i          (fill_end),
    .close_i             (close),
    .active_i            (active),
    .vblank_i            (vblank),
    .pixel_bytes_i       (pixel_bytes),
    .msa_fetch_o         (msa_fetch),
    .msa_step_o          (msa_step),
    .msa_bytes_i         (msa_bytes),
    .bytes_o             (bytes),
    .k_o                 (k),
    .training_o          (training),
    .negative_o          (negative),
    .mvid_o              (sent_mvid),
    .phase_o             (framer_phase),
    .video_active_o
  );

  edp_scrambler u_scrambler (
    .clk_link_i,
    .scramble_i,
    .assr_i,
    .bytes_i    (bytes),
    .k_i        (k),
    .training_i (training),
    .bytes_o    (scrambled)
  );

  edp_encoder u_encoder (
    .clk_link_i,
    .bytes_i    (scrambled),
    .k_i        (k),
    .negative_i (negative),
    .code0_o    (code0),
    .code1_o    (code1),
    .code2_o    (code2),
    .code3_o    (code3)
  );

  edp_lane_skew u_skew (
    .clk_link_i,
    .skew_i      (lane_skew_i),
    .lane_mask_i (lane_mask),
    .code0_i     (code0),
    .code1_i     (code1),
    .code2_i     (code2),
    .code3_i     (code3),
    .symbols_o
  );

  assign probe_o = {level, framer_phase, pacer_state, k, bytes[7:0]};

endmodule
