// The sideband of an eDP source: HPD, the AUX master, and link training or a manual mode in its place.
//
// Rates are in units of 200 kbit/s, as in DPCD 010: 5.4 Gbit/s is 27000. Hold rst_ni low for three clocks.
// idle_o and the manual link settings are combinational, so they work while the clock is stopped.
module edp_link_control #(
  parameter int unsigned ClocksPerUs = 16  // even, 16 to 62
) (
  input  logic         clk_aux_i,
  input  logic         rst_ni,

  // Connector
  input  logic         hpd_i,
  input  logic         aux_i,                    // the idle line reads 0
  output logic         aux_o,
  output logic         aux_oe_o,

  // Policy. A cap or a forced value of 0 is none. A wish is granted if the sink advertises it.
  input  logic         enable_i,
  input  logic         sleep_i,                  // power the sink down; stop the video first
  input  logic         park_i,                   // stop the lanes for self refresh; likewise
  input  logic         unpark_untrained_i,       // the sink needs no training after that
  input  logic [7:0]   defer_limit_i,            // repeats of a deferred request
  input  logic [15:0]  max_rate_i,
  input  logic [2:0]   max_lanes_i,
  input  logic [15:0]  force_rate_i,
  input  logic [2:0]   force_lanes_i,
  input  logic         want_tps3_i,
  input  logic         want_tps4_i,
  input  logic         want_assr_i,
  input  logic         want_enhanced_framing_i,
  input  logic         want_fast_training_i,     // without AUX, after sleep_i or park_i
  input  logic         want_downspread_i,
  input  logic         want_ignore_msa_i,
  input  logic         assume_assr_i,            // whatever the sink says
  input  logic         assume_enhanced_framing_i,
  input  logic         assume_fast_training_i,
  input  logic [13:0]  fast_training_us_i,       // for each of its two patterns

  // The host reads the EDID, then answers mode_request_o. A bad EDID comes again after the state ReadCaps.
  output logic         edid_valid_o,
  output logic [7:0]   edid_data_o,
  output logic         mode_request_o,
  input  logic         mode_valid_i,
  input  logic [31:0]  payload_kbps_i,           // pixel clock x bits a pixel; hold it from then on

  // The host's own requests are taken on manual_start_i while manual_ready_o is high; see edp_aux_master.
  // That is also outside manual mode, while the link is up, asleep, parked or disabled.
  input  logic         manual_i,
  input  logic         manual_once_i,            // no request is repeated
  output logic         manual_ready_o,
  input  logic         manual_start_i,
  input  logic [3:0]   manual_command_i,
  input  logic [19:0]  manual_address_i,
  input  logic         manual_address_only_i,
  input  logic [7:0]   manual_length_i,          // the field as sent: bytes less one
  input  logic [4:0]   manual_count_i,           // data bytes really sent
  input  logic [127:0] manual_data_i,            // first byte in bits [7:0]
  input  logic         manual_phy_enable_i,
  input  logic [15:0]  manual_rate_i,
  input  logic [2:0]   manual_lane_count_i,
  input  logic [2:0]   manual_training_pattern_i,
  input  logic [7:0]   manual_swing_i,
  input  logic [7:0]   manual_pre_emphasis_i,
  input  logic         manual_assr_i,
  input  logic         manual_enhanced_framing_i,
  input  logic         manual_downspread_i,

  // The end of each request, automatic or manual, after any repeats
  output logic         aux_done_o,               // a pulse
  output logic [2:0]   aux_result_o,             // a result_e of edp_aux_pkg
  output logic [7:0]   aux_reply_o,
  output logic [4:0]   aux_reply_count_o,
  output logic [127:0] aux_reply_data_o,

  // To the PHY
  output logic         phy_enable_o,
  output logic [15:0]  rate_o,
  output logic [7:0]   swing_o,                  // lane n in bits [2n+1:2n]
  output logic [7:0]   pre_emphasis_o,
  output logic         downspread_o,

  // To edp_tx
  output logic [2:0]   lane_count_o,
  output logic [2:0]   training_pattern_o,       // 0 for none, or 1 to 4 for TPS1 to TPS4
  output logic         assr_o,
  output logic         enhanced_framing_o,

  // Status
  output logic         plugged_o,                // see edp_hpd_filter
  output logic         irq_o,
  output logic         ignore_msa_o,             // the sink was told to ignore the MSA's timing
  output logic         link_up_o,
  output logic         failed_o,                 // until an unplug, or enable_i falls
  output logic [2:0]   failure_o,                // a failure_e of edp_link_trainer
  output logic [5:0]   state_o,                  // a state_e of edp_link_trainer
  output logic         idle_o                    // nothing will change until an input does
);

  logic hpd_steady, aux_busy, by_host;

  // From the trainer
  logic        lent, start, cancel, address_only, trainer_idle;
  logic [3:0]  command, length;
  logic [19:0] address;
  logic [4:0]  count;
  logic [39:0] data;
  logic        phy_enable, assr, enhanced_framing, downspread;
  logic [15:0] rate;
  logic [2:0]  lane_count;
  logic [2:0]  training_pattern;
  logic [7:0]  swing, pre_emphasis;

  edp_hpd_filter #(.ClocksPerUs(ClocksPerUs)) u_hpd (
    .clk_aux_i,
    .rst_ni,
    .hpd_i,
    .plugged_o,
    .irq_o,
    .steady_o (hpd_steady)
  );

  edp_link_trainer #(.ClocksPerUs(ClocksPerUs)) u_trainer (
    .plugged_i          (plugged_o),
    .irq_i              (irq_o),
    .aux_lent_o         (lent),
    .aux_start_o        (start),
    .aux_cancel_o       (cancel),
    .aux_command_o      (command),
    .aux_address_o      (address),
    .aux_address_only_o (address_only),
    .aux_length_o       (length),
    .aux_count_o        (count),
    .aux_data_o         (data),
    .aux_busy_i         (aux_busy),
    .aux_done_i         (aux_done_o),
    .aux_result_i       (aux_result_o),
    .aux_reply_count_i  (aux_reply_count_o),
    .aux_reply_data_i   (aux_reply_data_o),
    .phy_enable_o       (phy_enable),
    .rate_o             (rate),
    .lane_count_o       (lane_count),
    .training_pattern_o (training_pattern),
    .swing_o            (swing),
    .pre_emphasis_o     (pre_emphasis),
    .assr_o             (assr),
    .enhanced_framing_o (enhanced_framing),
    .downspread_o       (downspread),
    .idle_o             (trainer_idle),
    .*
  );

  assign by_host        = manual_i || lent;
  assign manual_ready_o = by_host && !aux_busy;

  edp_aux_master #(.ClocksPerUs(ClocksPerUs)) u_aux (
    .clk_aux_i,
    .rst_ni,
    .defer_limit_i,
    .once_i         (manual_i && manual_once_i),
    .cancel_i       (cancel),
    .start_i        (by_host ? manual_start_i : start),
    .command_i      (by_host ? manual_command_i : command),
    .address_i      (by_host ? manual_address_i : address),
    .address_only_i (by_host ? manual_address_only_i : address_only),
    .length_i       (by_host ? manual_length_i : 8'(length)),
    .count_i        (by_host ? manual_count_i : count),
    .data_i         (by_host ? manual_data_i : 128'(data)),
    .busy_o         (aux_busy),
    .done_o         (aux_done_o),
    .result_o       (aux_result_o),
    .reply_o        (aux_reply_o),
    .reply_count_o  (aux_reply_count_o),
    .reply_data_o   (aux_reply_data_o),
    .aux_o,
    .aux_oe_o,
    .aux_i
  );

  assign phy_enable_o       = manual_i ? manual_phy_enable_i : phy_enable;
  assign rate_o             = manual_i ? manual_rate_i : rate;
  assign lane_count_o       = manual_i ? manual_lane_count_i : lane_count;
  assign training_pattern_o = manual_i ? manual_training_pattern_i : training_pattern;
  assign swing_o            = manual_i ? manual_swing_i : swing;
  assign pre_emphasis_o     = manual_i ? manual_pre_emphasis_i : pre_emphasis;
  assign assr_o             = manual_i ? manual_assr_i : assr;
  assign enhanced_framing_o = manual_i ? manual_enhanced_framing_i : enhanced_framing;
  assign downspread_o       = manual_i ? manual_downspread_i : downspread;

  assign idle_o = trainer_idle && hpd_steady && !aux_busy && !aux_done_o && !manual_start_i;

`ifndef SYNTHESIS
  always_ff @(posedge clk_aux_i) begin
    if (rst_ni && manual_start_i) HostWaitsItsTurn_A: assert (manual_ready_o);
  end
`endif

endmodule
