// A whole eDP source, up to the parallel port of a transceiver: edp_link_control driving edp_tx.
//
// The PHY makes clk_link_i from rate_o and must keep it running while phy_enable_o is low, which holds
// the main link in reset. The link settings are steady whenever edp_tx uses them.
//
// clk_link_i is a quarter of the symbol rate, and clk_pix_i the pixel rate over Pixels. Every line
// must have a whole clock of blanking.
`include "edp_pkg.svh"
`include "video_pkg.svh"

module edp_source #(
  parameter int unsigned Pixels      = 1,   // in a clock: 1, 2 or 4
  parameter int unsigned ClocksPerUs = 16,  // of clk_aux_i
  parameter logic [15:0] MaxRate     = '0,  // of the PHY, as rate_o; 0 is no limit
  parameter logic [2:0]  MaxLanes    = '0
) (
  input  logic        clk_aux_i,
  input  logic        clk_pix_i,
  input  logic        clk_link_i,
  input  logic        rst_ni,          // AUX clock

  // Connector
  input  logic        hpd_i,
  input  logic        aux_i,
  output logic        aux_o,
  output logic        aux_oe_o,

  // The host reads the EDID, then answers mode_request_o; see edp_link_control
  output logic        edid_valid_o,
  output logic [7:0]  edid_data_o,
  output logic        mode_request_o,
  input  logic        mode_valid_i,
  input  logic [31:0] payload_kbps_i,

  // The mode and the pixels; see edp_tx
  input  logic [15:0] h_active_i,
  input  logic [15:0] h_sync_start_i,
  input  logic [15:0] h_sync_end_i,
  input  logic [15:0] h_total_i,
  input  logic [15:0] v_active_i,
  input  logic [15:0] v_sync_start_i,
  input  logic [15:0] v_sync_end_i,
  input  logic [15:0] v_total_i,
  input  logic        h_sync_low_i,
  input  logic        v_sync_low_i,
  input  logic [3:0]  bpc_i,
  input  logic        video_enable_i,
  output logic        pixel_req_o,
  output logic [15:0] pixel_x_o,
  output logic [15:0] pixel_y_o,
  input  logic [30*Pixels-1:0] pixel_i,

  // To the PHY
  output logic        phy_enable_o,
  output logic [15:0] rate_o,          // in 200 kbit/s
  output logic [2:0]  lane_count_o,
  output logic [7:0]  swing_o,         // lane n in bits [2n+1:2n]
  output logic [7:0]  pre_emphasis_o,
  output logic [159:0] symbols_o,      // lane n in bits [40n+39:40n], lowest first

  // Status
  output logic        link_up_o,
  output logic        failed_o,
  output logic [5:0]  state_o,         // a state_e of edp_link_trainer
  output logic        video_active_o,
  output logic        underflow_o,
  output logic        overflow_o
);

  logic [2:0] training_pattern;
  logic       assr, enhanced_framing;

  // The main link leaves reset well after the first training pattern has crossed to its clock.
  // All paths from the controller to it are false paths.
  logic       phy_enable;
  logic [3:0] phy_settled_q;

  cdc_sync u_phy_sync (.clk_i(clk_link_i), .d_i(phy_enable_o), .q_o(phy_enable));

  always_ff @(posedge clk_link_i) phy_settled_q <= phy_enable ? {phy_settled_q[2:0], 1'b1} : '0;

  // verilator lint_off PINCONNECTEMPTY
  // The open outputs are for the manual mode, the simulator's waveform, and features that are off here.
  edp_link_control #(.ClocksPerUs(ClocksPerUs)) u_control (
    .clk_aux_i,
    .rst_ni,
    .hpd_i,
    .aux_i,
    .aux_o,
    .aux_oe_o,
    .enable_i                  (1'b1),
    .sleep_i                   (1'b0),
    .park_i                    (1'b0),
    .unpark_untrained_i        (1'b0),
    .defer_limit_i             (8'd32),
    .max_rate_i                (MaxRate),
    .max_lanes_i               (MaxLanes),
    .force_rate_i              ('0),
    .force_lanes_i             ('0),
    .want_tps3_i               (1'b1),
    .want_tps4_i               (1'b1),
    .want_fast_training_i      (1'b0),
    .want_assr_i               (1'b1),
    .want_enhanced_framing_i   (1'b1),
    .assume_assr_i             (1'b0),
    .assume_enhanced_framing_i (1'b0),
    .assume_fast_training_i    (1'b0),
    .fast_training_us_i        ('0),
    .want_downspread_i         (1'b0),
    .want_ignore_msa_i         (1'b0),
    .edid_valid_o,
    .edid_data_o,
    .mode_request_o,
    .mode_valid_i,
    .payload_kbps_i,
    .manual_i                  (1'b0),
    .manual_once_i             (1'b0),
    .manual_start_i            (1'b0),
    .manual_command_i          ('0),
    .manual_address_i          ('0),
    .manual_address_only_i     (1'b0),
    .manual_length_i           ('0),
    .manual_count_i            ('0),
    .manual_data_i             ('0),
    .manual_phy_enable_i       (1'b0),
    .manual_rate_i             ('0),
    .manual_lane_count_i       ('0),
    .manual_training_pattern_i ('0),
    .manual_swing_i            ('0),
    .manual_pre_emphasis_i     ('0),
    .manual_assr_i             (1'b0),
    .manual_enhanced_framing_i (1'b0),
    .manual_downspread_i       (1'b0),
    .manual_ready_o            (),
    .aux_done_o                (),
    .aux_result_o              (),
    .aux_reply_o               (),
    .aux_reply_count_o         (),
    .aux_reply_data_o          (),
    .phy_enable_o,
    .rate_o,
    .swing_o,
    .pre_emphasis_o,
    .downspread_o              (),
    .lane_count_o,
    .training_pattern_o        (training_pattern),
    .assr_o                    (assr),
    .enhanced_framing_o        (enhanced_framing),
    .plugged_o                 (),
    .irq_o                     (),
    .ignore_msa_o              (),
    .link_up_o,
    .failed_o,
    .failure_o                 (),
    .state_o,
    .idle_o                    ()
  );

  video_pkg::mode_t    mode;
  video_pkg::picture_t picture;
  edp_pkg::msa_t       msa;

  assign mode.h_sync_low   = h_sync_low_i;
  assign mode.v_sync_low   = v_sync_low_i;
  assign mode.h_active     = h_active_i;
  assign mode.h_sync_start = h_sync_start_i;
  assign mode.h_sync_end   = h_sync_end_i;
  assign mode.h_total      = h_total_i;
  assign mode.h_stretch    = '0;
  assign mode.v_active     = v_active_i;
  assign mode.v_sync_start = v_sync_start_i;
  assign mode.v_sync_end   = v_sync_end_i;
  assign mode.v_total      = v_total_i;
  assign mode.start_line   = v_active_i;

  assign picture.pattern    = video_pkg::PatternPort;
  assign picture.depth_mask = '1;
  assign picture.solid      = '0;

  assign msa.h_total      = h_total_i;
  assign msa.v_total      = v_total_i;
  assign msa.h_sync_low   = h_sync_low_i;
  assign msa.h_sync_width = 15'(h_sync_end_i - h_sync_start_i);
  assign msa.h_start      = h_total_i - h_sync_start_i;
  assign msa.v_start      = v_total_i - v_sync_start_i;
  assign msa.v_sync_low   = v_sync_low_i;
  assign msa.v_sync_width = 15'(v_sync_end_i - v_sync_start_i);
  assign msa.width        = h_active_i;
  assign msa.height       = v_active_i;
  assign msa.misc0        = {bpc_i[3:1] - 3'd3, 5'd0};
  assign msa.misc1        = '0;

  edp_tx u_tx (
    .clk_pix_i,
    .clk_link_i,
    .rst_ni             (phy_settled_q[3]),
    .mode_i             (mode),
    .picture_i          (picture),
    .pixels_log2_i      (2'($clog2(Pixels))),
    .pixel_req_o,
    .pixel_x_o,
    .pixel_y_o,
    .pixels_i           (120'(pixel_i)),
    .training_pattern_i (training_pattern),
    .lane_count_i       (lane_count_o),
    .enhanced_framing_i (enhanced_framing),
    .assr_i             (assr),
    .video_enable_i     (video_enable_i && link_up_o),
    .bpc_i,
    .tu_size_i          (7'd64),
    .mvid_override_i    ('0),
    .sr_interval_i      (16'd512),
    .scramble_i         (1'b1),
    .lane_skew_i        (1'b1),
    .msa_i              (msa),
    .sdp_enable_i       ('0),
    .sdp0_i             ('0),
    .sdp1_i             ('0),
    .sdp_bad_parity_i   ('0),
    .symbols_o,
    .video_active_o,
    .underflow_o,
    .overflow_o,
    .probe_o            ()
  );
  // verilator lint_on PINCONNECTEMPTY

endmodule
