// The main link of an eDP source: video_source feeding edp_packer, whose notes on ports and latency apply.
//
// Hold rst_ni low for 12 link clocks; the lanes are zero meanwhile. The raster starts at the mode's
// start_line once video_enable_i is high, Mvid is measured and five idle headers are out. It starts there
// again after training. Only the mode's v_total may change while it runs; the rest is a false path.
`include "edp_pkg.svh"
`include "video_pkg.svh"

module edp_tx (
  input  logic                clk_pix_i,
  input  logic                clk_link_i,
  input  logic                rst_ni,

  // See video_source
  input  video_pkg::mode_t    mode_i,
  input  video_pkg::picture_t picture_i,
  input  logic [1:0]          pixels_log2_i,
  output logic                pixel_req_o,
  output logic [15:0]         pixel_x_o,
  output logic [15:0]         pixel_y_o,
  input  logic [119:0]        pixels_i,

  // The link
  input  logic [2:0]          training_pattern_i,
  input  logic [2:0]          lane_count_i,
  input  logic                enhanced_framing_i,
  input  logic                assr_i,

  // The stream
  input  logic                video_enable_i,
  input  logic [3:0]          bpc_i,
  input  logic [6:0]          tu_size_i,
  input  logic [23:0]         mvid_override_i,
  input  logic [15:0]         sr_interval_i,
  input  logic                scramble_i,
  input  logic                lane_skew_i,
  input  edp_pkg::msa_t       msa_i,

  // Secondary-data packets
  input  logic [1:0]          sdp_enable_i,
  input  edp_pkg::sdp_t       sdp0_i,
  input  edp_pkg::sdp_t       sdp1_i,
  input  logic [1:0]          sdp_bad_parity_i,

  output logic [159:0]        symbols_o,
  output logic                video_active_o,
  output logic                underflow_o,
  output logic                overflow_o,
  output logic [51:0]         probe_o
);

  logic         raster_enable, valid;
  logic [15:0]  x, y;
  logic [1:0]   line_phase;
  logic [119:0] rgb;
  logic         unused_de, unused_hs, unused_vs;  // the link carries no syncs: the MSA describes them

  video_source #(.MaxPixels(4)) u_video (
    .enable_i (raster_enable),
    .valid_o  (valid),
    .x_o      (x),
    .y_o      (y),
    .phase_o  (line_phase),
    .de_o     (unused_de),
    .hs_o     (unused_hs),
    .vs_o     (unused_vs),
    .rgb_o    (rgb),
    .*
  );

  edp_packer u_packer (
    .h_active_i      (mode_i.h_active),
    .v_active_i      (mode_i.v_active),
    .raster_enable_o (raster_enable),
    .valid_i         (valid),
    .x_i             (x),
    .y_i             (y),
    .line_phase_i    (line_phase),
    .rgb_i           (rgb),
    .*
  );

endmodule
