// The project's eDP transmitter as somebody else's might look: two symbols a clock, 8 bits a colour, no ASSR.
module wide_edp_tx (
  input  logic        clk_pix_i,
  input  logic        clk_link_i,
  input  logic        rst_ni,
  input  logic [15:0] h_active_i,
  input  logic [15:0] h_blank_i,
  input  logic [15:0] v_active_i,
  input  logic [15:0] v_blank_i,
  output logic [15:0] x_o,
  output logic [15:0] y_o,
  input  logic [23:0] rgb_i,
  input  logic [1:0]  training_pattern_i,
  input  logic [2:0]  lane_count_i,
  input  logic        enhanced_framing_i,
  input  logic        video_enable_i,
  output logic        video_active_o,
  output logic [19:0] lanes_o[2]
);

  logic        level_q, clk_symbol, unused_request, unused_underflow, unused_overflow;
  logic [19:0] symbols, unused_symbols;
  logic [23:0] unused_probe;

  // A pulse on each edge of the link clock, which only a simulator can make this way.
  assign clk_symbol = clk_link_i != level_q;

  always_ff @(posedge clk_symbol) begin
    level_q <= clk_link_i;
    for (int lane = 0; lane < 2; lane++) lanes_o[lane] <= {symbols[10*lane+:10], lanes_o[lane][19:10]};
  end

  edp_tx u_tx (
    .clk_pix_i,
    .clk_link_i         (clk_symbol),
    .rst_ni,
    .h_active_i,
    .h_sync_start_i     (h_active_i + 16'd1),
    .h_sync_end_i       (h_active_i + 16'd2),
    .h_total_i          (h_active_i + h_blank_i),
    .h_stretch_i        ('0),
    .v_active_i,
    .v_sync_start_i     (v_active_i + 16'd1),
    .v_sync_end_i       (v_active_i + 16'd2),
    .v_total_i          (v_active_i + v_blank_i),
    .start_line_i       (v_active_i),
    .h_sync_low_i       (1'b0),
    .v_sync_low_i       (1'b0),
    .pattern_i          (3'd5),
    .solid_i            ('0),
    .depth_mask_i       ('1),
    .pixel_req_o        (unused_request),
    .pixel_x_o          (x_o),
    .pixel_y_o          (y_o),
    .pixel_i            ({rgb_i[23:16], 2'b00, rgb_i[15:8], 2'b00, rgb_i[7:0], 2'b00}),
    .training_pattern_i,
    .lane_count_i,
    .enhanced_framing_i,
    .assr_i             (1'b0),
    .video_enable_i,
    .bpc_i              (4'd8),
    .tu_size_i          (7'd64),
    .mvid_override_i    ('0),
    .sr_interval_i      (16'd512),
    .scramble_i         (1'b1),
    .lane_skew_i        (1'b1),
    .msa_h_total_i      (h_active_i + h_blank_i),
    .msa_v_total_i      (v_active_i + v_blank_i),
    .msa_h_start_i      (h_blank_i - 16'd1),
    .msa_v_start_i      (v_blank_i - 16'd1),
    .msa_h_sync_width_i (15'd1),
    .msa_v_sync_width_i (15'd1),
    .msa_h_sync_low_i   (1'b0),
    .msa_v_sync_low_i   (1'b0),
    .msa_width_i        (h_active_i),
    .msa_height_i       (v_active_i),
    .msa_misc0_i        (8'h20),
    .msa_misc1_i        ('0),
    .symbols_o          ({unused_symbols, symbols}),
    .video_active_o,
    .underflow_o        (unused_underflow),
    .overflow_o         (unused_overflow),
    .probe_o            (unused_probe)
  );

endmodule
