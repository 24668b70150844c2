// Turns a raster of 1, 2 or 4 pixels a clock into the 8b/10b symbols of a DisplayPort main link, four a
// lane on each link clock.
//
//   dealer -> FIFO -> gearbox ----------------------+
//              |        |                           +-> lane bank
//            queue -> pacer -> framer -> SDP coder -+
//
// A pixel waits about one transfer unit and 0.8 % of a line in the FIFO. From the word that probe_o
// shows, lane 0 takes four more clocks.
//
// The packer owns the raster: it starts it with raster_enable_o when the link can take video. Both
// clocks must run until video_active_o has fallen. Hold rst_ni low for 12 link clocks.
`include "edp_pkg.svh"

module edp_packer (
  input  logic          clk_pix_i,           // the pixel rate over the pixels in a clock
  input  logic          clk_link_i,          // a quarter of the symbol rate
  input  logic          rst_ni,              // link clock; the pixel side follows by itself

  // The raster, on the pixel clock. A line starts with a clock. x_i and y_i count through blanking too.
  input  logic [1:0]    pixels_log2_i,       // changes only in reset: a false path
  input  logic [15:0]   h_active_i,          // 1 to 16384
  input  logic [15:0]   v_active_i,
  output logic          raster_enable_o,
  input  logic          valid_i,
  input  logic [15:0]   x_i,
  input  logic [15:0]   y_i,
  input  logic [1:0]    line_phase_i,        // while x_i is 0: the quarters of a clock by which the line is early
  input  logic [119:0]  rgb_i,               // pixel x_i + n in bits [30n+29:30n]

  // The link
  input  logic [2:0]    training_pattern_i,  // 0 none, 1 to 4 TPS1 to TPS4; from any clock
  input  logic [2:0]    lane_count_i,        // 1, 2 or 4; a change restarts the video
  input  logic          enhanced_framing_i,
  input  logic          assr_i,

  // The stream. The depth and the TU size are taken while video is stopped.
  input  logic          video_enable_i,      // from any clock
  input  logic [3:0]    bpc_i,               // 6, 8 or 10
  input  logic [6:0]    tu_size_i,           // from 16; 32 to 64 are legal
  input  logic [23:0]   mvid_override_i,     // sent in place of the measured Mvid, unless 0
  input  logic [15:0]   sr_interval_i,       // markers from one SR to the next; 512 is legal
  input  logic          scramble_i,
  input  logic          lane_skew_i,
  input  edp_pkg::msa_t msa_i,               // sent as given

  // Secondary-data packets, on the link clock. They are taken in one clock as each vertical blanking begins.
  input  logic [1:0]    sdp_enable_i,
  input  edp_pkg::sdp_t sdp0_i,
  input  edp_pkg::sdp_t sdp1_i,
  input  logic [1:0]    sdp_bad_parity_i,    // a bad_parity_e; 0 is legal

  // Link clock
  output logic [159:0]  symbols_o,           // lane n in bits [40n+39:40n], lowest first; 0 if unused
  output logic          video_active_o,      // the last header had the no-video flag clear
  output logic          underflow_o,         // sticky until reset
  output logic          overflow_o,
  output logic [51:0]   probe_o              // see edp_probe
);

  // Control
  logic [2:0]  training_request;
  logic [31:0] training_bytes;
  logic [3:0]  training_k;
  logic        halt, training_scrambled, training_negative, video_enable, video_wanted;
  logic        stopped, plan, planned, running;

  // Clock ratio and line plan
  edp_pkg::depth_e depth;
  logic [19:0] mvid, mvid_ceiling;
  logic [21:0] rate;
  logic [15:0] stamp, cycles;
  logic [14:0] fraction;
  logic [7:0]  advance;
  logic        locked, mvid_valid, mvid_fresh, too_fast;
  logic [2:0]  lane_count;
  logic [1:0]  lanes_log2;
  logic [4:0]  blanking;
  logic [6:0]  tu_size;
  logic [15:0] last_x, line_rows, line_bytes, late_rows, lead;
  logic [29:0] tu_bytes;

  // Pixels
  logic [59:0] dealt0, dealt1, dealt2, dealt3, pair0, pair1, pair2, pair3;
  logic [31:0] pixels0, pixels1, pixels2, pixels3;
  logic [15:0] written, first_row;
  logic [8:0]  row;
  logic [9:0]  level;
  logic        write, read, starved, late, dropped, cut;

  // Pacing
  edp_pkg::layout_t layout;
  edp_pkg::marks_t  marks;
  edp_pkg::pace_e   pace;
  logic [6:0]  tu_data;
  logic [7:0]  tu_length;
  logic [1:0]  line_slot;
  logic        line_ready, line_active, line_vblank, line_open, tu_ready, tu_last, tu_cut, tu_take;

  // Framing
  edp_pkg::layout_t sent_layout;
  logic [31:0] framing, plain;
  logic [23:0] msa_mvid;
  logic [3:0]  k, plain_k, restart, body_step;
  logic [2:0]  phase;
  logic        scramble, assr, negative;

  // Packets
  edp_pkg::body_e body;
  logic [319:0] data_blocks;
  logic [63:0]  header_blocks;
  logic [1:0]   sdp_room;
  logic         sdp_take, sdp_code;

  // These three are false paths: each is a level, and edp_training_pattern waits for all its bits.
  cdc_sync #(.Width(3)) u_training_sync (.clk_i(clk_link_i), .d_i(training_pattern_i), .q_o(training_request));
  cdc_sync u_enable_sync (.clk_i(clk_link_i), .d_i(video_enable_i), .q_o(video_enable));
  cdc_sync u_raster_sync (.clk_i(clk_pix_i), .d_i(running), .q_o(raster_enable_o));

  edp_training_pattern u_training (
    .clk_link_i,
    .rst_ni,
    .request_i   (training_request),
    .halt_o      (halt),
    .bytes_o     (training_bytes),
    .k_o         (training_k),
    .scrambled_o (training_scrambled),
    .negative_o  (training_negative)
  );

  edp_video_gate u_gate (
    .clk_link_i,
    .rst_ni,
    .halt_i          (halt),
    .enable_i        (video_enable),
    .lane_count_i,
    .planned_lanes_i (lane_count),
    .measured_i      (locked),
    .planned_i       (planned),
    .line_done_i     (marks.close),
    .stopped_o       (stopped),
    .plan_o          (plan),
    .running_o       (running),
    .wanted_o        (video_wanted),
    .starved_i       (starved),
    .overrun_i       (cut || dropped),
    .underflow_o,
    .overflow_o
  );

  edp_pixel_phase u_phase (
    .clk_pix_i,
    .stamp_o      (stamp),
    .clk_link_i,
    .rst_ni,
    .cycles_o     (cycles),
    .advance_o    (advance),
    .rate_valid_i (mvid_valid),
    .rate_i       (rate),
    .fraction_o   (fraction),
    .locked_o     (locked)
  );

  edp_mvid_meter u_meter (
    .clk_link_i,
    .rst_ni,
    .pixels_log2_i,
    .advance_i (advance),
    .valid_o   (mvid_valid),
    .fresh_o   (mvid_fresh),
    .mvid_o    (mvid),
    .ceiling_o (mvid_ceiling),
    .rate_o    (rate)
  );

  edp_line_plan u_plan (
    .clk_link_i,
    .rst_ni,
    .stopped_i      (stopped),
    .start_i        (plan),
    .done_o         (planned),
    .pixels_log2_i,
    .lane_count_i,
    .enhanced_framing_i,
    .bpc_i,
    .h_active_i,
    .tu_size_i,
    .mvid_fresh_i   (mvid_fresh),
    .mvid_i         (mvid),
    .mvid_ceiling_i (mvid_ceiling),
    .lane_count_o   (lane_count),
    .lanes_log2_o   (lanes_log2),
    .depth_o        (depth),
    .last_x_o       (last_x),
    .line_rows_o    (line_rows),
    .line_bytes_o   (line_bytes),
    .tu_size_o      (tu_size),
    .blanking_o     (blanking),
    .late_rows_o    (late_rows),
    .tu_bytes_o     (tu_bytes),
    .too_fast_o     (too_fast),
    .lead_o         (lead)
  );

  edp_pixel_dealer u_dealer (
    .clk_pix_i,
    .pixels_log2_i,
    .lanes_log2_i (lanes_log2),
    .depth_i      (depth),
    .last_x_i     (last_x),
    .valid_i,
    .x_i,
    .rgb_i,
    .write_o      (write),
    .pair0_o      (dealt0),
    .pair1_o      (dealt1),
    .pair2_o      (dealt2),
    .pair3_o      (dealt3)
  );

  edp_pixel_fifo u_fifo (
    .clk_pix_i,
    .valid_i,
    .write_i   (write),
    .pair0_i   (dealt0),
    .pair1_i   (dealt1),
    .pair2_i   (dealt2),
    .pair3_i   (dealt3),
    .clk_link_i,
    .written_o (written),
    .read_i    (read),
    .row_i     (row),
    .pair0_o   (pair0),
    .pair1_o   (pair1),
    .pair2_o   (pair2),
    .pair3_o   (pair3)
  );

  edp_line_queue u_queue (
    .clk_pix_i,
    .valid_i,
    .x_i,
    .y_i,
    .phase_i     (line_phase_i),
    .height_i    (v_active_i),
    .stamp_i     (stamp),
    .clk_link_i,
    .running_i   (running),
    .written_i   (written),
    .cycles_i    (cycles),
    .fraction_i  (fraction),
    .rate_i      (rate),
    .line_rows_i (line_rows),
    .lead_i      (lead),
    .ready_o     (line_ready),
    .slot_o      (line_slot),
    .active_o    (line_active),
    .vblank_o    (line_vblank),
    .open_i      (line_open),
    .first_row_o (first_row),
    .dropped_o   (dropped)
  );

  edp_tu_sizer u_sizer (
    .clk_link_i,
    .running_i    (running),
    .line_bytes_i (line_bytes),
    .tu_size_i    (tu_size),
    .tu_bytes_i   (tu_bytes),
    .blanking_i   (blanking),
    .too_fast_i   (too_fast),
    .late_i       (late),
    .ready_o      (tu_ready),
    .take_i       (tu_take),
    .data_o       (tu_data),
    .length_o     (tu_length),
    .last_o       (tu_last),
    .cut_o        (tu_cut)
  );

  edp_line_pacer u_pacer (
    .clk_link_i,
    .running_i      (running),
    .lanes_log2_i   (lanes_log2),
    .video_active_i (video_active_o),
    .sdp_enable_i,
    .line_ready_i   (line_ready),
    .line_slot_i    (line_slot),
    .line_active_i  (line_active),
    .line_vblank_i  (line_vblank),
    .line_open_o    (line_open),
    .tu_ready_i     (tu_ready),
    .tu_data_i      (tu_data),
    .tu_length_i    (tu_length),
    .tu_last_i      (tu_last),
    .tu_cut_i       (tu_cut),
    .tu_take_o      (tu_take),
    .layout_o       (layout),
    .marks_o        (marks),
    .sdp_room_o     (sdp_room),
    .pace_o         (pace),
    .cut_o          (cut)
  );

  edp_gearbox u_gearbox (
    .clk_link_i,
    .running_i   (running),
    .one_lane_i  (lanes_log2 == '0),
    .depth_i     (depth),
    .line_rows_i (line_rows),
    .late_rows_i (late_rows),
    .open_i      (marks.open),
    .first_row_i (first_row),
    .active_i    (marks.active),
    .count_i     (layout.count),
    .written_i   (written),
    .read_o      (read),
    .row_o       (row),
    .pair0_i     (pair0),
    .pair1_i     (pair1),
    .pair2_i     (pair2),
    .pair3_i     (pair3),
    .bytes0_o    (pixels0),
    .bytes1_o    (pixels1),
    .bytes2_o    (pixels2),
    .bytes3_o    (pixels3),
    .level_o     (level),
    .starved_o   (starved),
    .late_o      (late)
  );

  edp_framer u_framer (
    .clk_link_i,
    .lanes_log2_i         (lanes_log2),
    .enhanced_framing_i,
    .sr_interval_i,
    .mvid_i               (mvid),
    .mvid_override_i,
    .scramble_i,
    .assr_i,
    .sdp_enable_i,
    .halt_i               (halt),
    .training_bytes_i     (training_bytes),
    .training_k_i         (training_k),
    .training_scrambled_i (training_scrambled),
    .training_negative_i  (training_negative),
    .video_wanted_i       (video_wanted),
    .layout_i             (layout),
    .marks_i              (marks),
    .sdp_room_i           (sdp_room),
    .bytes_o              (framing),
    .k_o                  (k),
    .negative_o           (negative),
    .layout_o             (sent_layout),
    .restart_o            (restart),
    .scramble_o           (scramble),
    .assr_o               (assr),
    .sdp_take_o           (sdp_take),
    .sdp_code_o           (sdp_code),
    .body_o               (body),
    .body_step_o          (body_step),
    .msa_mvid_o           (msa_mvid),
    .video_active_o,
    .phase_o              (phase)
  );

  edp_sdp_coder u_coder (
    .clk_link_i,
    .one_lane_i      (lanes_log2 == '0),
    .bad_parity_i    (sdp_bad_parity_i),
    .sdp0_i,
    .sdp1_i,
    .take_i          (sdp_take),
    .code_i          (sdp_code),
    .header_blocks_o (header_blocks),
    .data_blocks_o   (data_blocks)
  );

  edp_lane_bank u_lanes (
    .clk_link_i,
    .rst_ni,
    .lanes_log2_i    (lanes_log2),
    .skew_i          (lane_skew_i),
    .msa_i,
    .framing_i       (framing),
    .k_i             (k),
    .negative_i      (negative),
    .layout_i        (sent_layout),
    .restart_i       (restart),
    .scramble_i      (scramble),
    .assr_i          (assr),
    .body_i          (body),
    .body_step_i     (body_step),
    .mvid_i          (msa_mvid),
    .header_blocks_i (header_blocks),
    .data_blocks_i   (data_blocks),
    .pixels0_i       (pixels0),
    .pixels1_i       (pixels1),
    .pixels2_i       (pixels2),
    .pixels3_i       (pixels3),
    .plain_o         (plain),
    .plain_k_o       (plain_k),
    .symbols_o
  );

  edp_probe u_probe (
    .clk_link_i,
    .pace_i  (pace),
    .phase_i (phase),
    .level_i (level),
    .k_i     (plain_k),
    .bytes_i (plain),
    .probe_o
  );

endmodule
