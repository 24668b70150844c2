// One lane of edp_packer behind a DE raster, a symbol a clock, with one-hot training patterns and the Mvid that
// it is told.
module raster_edp (
  input  logic        clk_pix_i,
  input  logic        clk_link_i,
  input  logic        rst_ni,
  input  logic [15:0] h_active_i,
  input  logic [15:0] h_total_i,
  input  logic [15:0] v_active_i,
  input  logic [15:0] v_total_i,
  input  logic        de_i,
  input  logic        hs_i,
  input  logic        vs_i,
  input  logic [29:0] rgb_i,
  input  logic [3:0]  tps_i,
  input  logic        video_enable_i,
  input  logic        assr_i,
  input  logic [3:0]  bpc_i,
  input  logic [23:0] mvid_i,
  input  logic [23:0] nvid_i,
  output logic [9:0]  lane_o
);

  localparam logic [3:0] NoTps3 = 4'd1;

  logic [3:0] fault;

  planted_fault u_fault (.fault_o(fault));

  // The first pixel after both syncs is the origin.
  logic [15:0] x_q, y_q;
  logic [29:0] rgb_q;
  logic        synced_q, found_q, valid_q, wanted;

  always_ff @(posedge clk_pix_i) begin
    rgb_q <= rgb_i;
    x_q   <= x_q + 16'd1;
    if (x_q == h_total_i - 16'd1) begin
      x_q <= '0;
      y_q <= y_q == v_total_i - 16'd1 ? '0 : y_q + 16'd1;
      if (y_q == v_active_i - 16'd1) valid_q <= found_q;
    end
    if (hs_i && vs_i) synced_q <= 1'b1;
    if (de_i && synced_q) {x_q, y_q, synced_q, found_q} <= 34'd1;
    if (!wanted) {found_q, valid_q} <= '0;
  end

  // The packer needs a longer reset than it is given, at a quarter of the clock.
  logic [119:0] unused_lanes;
  logic [39:0]  word;
  logic [3:0]   reset_q;
  logic [1:0]   slot_q;
  logic         clk_word;

  always_ff @(posedge clk_link_i) begin
    slot_q <= slot_q + 2'd1;
    lane_o <= word[10*slot_q+:10];
  end

  assign clk_word = !slot_q[1];

  always_ff @(posedge clk_word) reset_q <= rst_ni ? {reset_q[2:0], 1'b1} : '0;

  // verilator lint_off PINMISSING
  edp_packer u_packer (
    .clk_pix_i,
    .clk_link_i         (clk_word),
    .rst_ni             (reset_q[3]),
    .pixels_log2_i      ('0),
    .h_active_i,
    .v_active_i,
    .raster_enable_o    (wanted),
    .valid_i            (valid_q),
    .x_i                (x_q),
    .y_i                (y_q),
    .line_phase_i       ('0),
    .rgb_i              (120'(rgb_q)),
    .training_pattern_i (tps_i[0] ? 3'd1 : tps_i[1] ? 3'd2 : tps_i[2] ? {2'b01, fault != NoTps3} :
                         tps_i[3] ? 3'd4 : 3'd0),
    .lane_count_i       (3'd1),
    .enhanced_framing_i (1'b0),
    .assr_i,
    .video_enable_i,
    .bpc_i,
    .tu_size_i          (7'd64),
    .mvid_override_i    (nvid_i == 24'h8000 && mvid_i != '0 ? mvid_i : 24'd1),
    .sr_interval_i      (16'd512),
    .scramble_i         (1'b1),
    .lane_skew_i        (1'b1),
    .msa_i              ({h_total_i, v_total_i, 16'd1, 16'd2, 16'd2, 16'd1, h_active_i, v_active_i,
                          bpc_i[3:1] - 3'd3, 13'd0}),
    .sdp_enable_i       ('0),
    .sdp0_i             ('0),
    .sdp1_i             ('0),
    .sdp_bad_parity_i   ('0),
    .symbols_o          ({unused_lanes, word})
  );
  // verilator lint_on PINMISSING

endmodule
