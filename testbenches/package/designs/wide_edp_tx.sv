// The project's eDP transmitter as somebody else's might look: two symbols a clock, 8 bits a colour, no ASSR.
`include "video_pkg.svh"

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

  logic        clk_word, unused_request, unused_underflow, unused_overflow;
  logic [79:0] symbols, unused_symbols;
  logic [51:0] unused_probe;

  always_ff @(posedge clk_link_i) begin
    clk_word <= !clk_word;
    for (int lane = 0; lane < 2; lane++) lanes_o[lane] <= clk_word ? symbols[40*lane+:20] : symbols[40*lane+20+:20];
  end

  edp_tx u_tx (
    .clk_pix_i,
    .clk_link_i         (clk_word),
    .rst_ni,
    .mode_i             ({2'b00, h_active_i, h_active_i + 16'd1, h_active_i + 16'd2, h_active_i + h_blank_i, 16'd0,
                          v_active_i, v_active_i + 16'd1, v_active_i + 16'd2, v_active_i + v_blank_i, v_active_i}),
    .picture_i          ({video_pkg::PatternPort, 10'h3ff, 30'd0}),
    .pixels_log2_i      ('0),
    .pixel_req_o        (unused_request),
    .pixel_x_o          (x_o),
    .pixel_y_o          (y_o),
    .pixels_i           ({90'd0, rgb_i[23:16], 2'b00, rgb_i[15:8], 2'b00, rgb_i[7:0], 2'b00}),
    .training_pattern_i (3'(training_pattern_i)),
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
    .msa_i              ({h_active_i + h_blank_i, v_active_i + v_blank_i, 16'd1,
                          h_blank_i - 16'd1, v_blank_i - 16'd1, 16'd1, h_active_i, v_active_i, 16'h2000}),
    .sdp_enable_i       ('0),
    .sdp0_i             ('0),
    .sdp1_i             ('0),
    .sdp_bad_parity_i   ('0),
    .symbols_o          ({unused_symbols, symbols}),
    .video_active_o,
    .underflow_o        (unused_underflow),
    .overflow_o         (unused_overflow),
    .probe_o            (unused_probe)
  );

endmodule
