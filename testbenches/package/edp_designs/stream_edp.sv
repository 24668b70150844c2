// edp_tx with a PHY that makes its own clock at 2.7 or 5.4 Gbit/s, and takes four symbols at once with the
// highest bit first. It has no TPS3, and reads pairs of pixels from a FIFO that it flushes after reading ahead.
`include "video_pkg.svh"

module stream_edp (
  input  logic        clk_i,
  input  logic        clk_pix_i,
  input  logic        rst_ni,
  input  logic        fast_i,
  input  logic        two_lanes_i,
  input  logic [1:0]  mode_i,  // 1 stream, 2 TPS1, 3 TPS2
  input  logic        video_enable_i,
  output logic        read_o,
  output logic        flush_o,
  input  logic [47:0] pair_i,
  output logic        clk_word_o,
  output logic [79:0] lanes_o
);

  logic        half_q, clk_symbol, request;
  logic [1:0]  phase_q;
  logic [15:0] x, y;
  logic [59:0] pixels;
  logic [79:0] symbols, unused_symbols;

  always_ff @(posedge clk_i) half_q <= !half_q;

  assign clk_symbol = fast_i ? clk_i : half_q;
  assign clk_word_o = !phase_q[1];

  always_ff @(posedge clk_symbol) phase_q <= phase_q + 2'd1;

  always_comb for (int i = 0; i < 80; i++) lanes_o[i] = symbols[i/40*40+39-i%40];

  assign read_o  = request || (y == 16'd9 && x == '0);
  assign flush_o = y == 16'd10;

  always_comb for (int i = 0; i < 6; i++) pixels[10*i+:10] = {pair_i[8*i+:8], 2'b00};

  // verilator lint_off PINMISSING
  edp_tx u_tx (
    .clk_pix_i,
    .clk_link_i         (clk_word_o),
    .rst_ni,
    .mode_i             ({2'b00, 16'd32, 16'd40, 16'd48, 16'd64, 16'd0,
                          16'd8, 16'd9, 16'd10, 16'd12, 16'd8}),
    .picture_i          ({video_pkg::PatternPort, 10'h3ff, 30'd0}),
    .pixels_log2_i      (2'd1),
    .pixel_req_o        (request),
    .pixel_x_o          (x),
    .pixel_y_o          (y),
    .pixels_i           ({60'd0, pixels}),
    .training_pattern_i ({1'b0, mode_i - 2'd1}),
    .lane_count_i       (two_lanes_i ? 3'd2 : 3'd1),
    .enhanced_framing_i (1'b0),
    .assr_i             (1'b0),
    .video_enable_i,
    .bpc_i              (4'd8),
    .tu_size_i          (7'd64),
    .mvid_override_i    ('0),
    .sr_interval_i      (16'd512),
    .scramble_i         (1'b1),
    .lane_skew_i        (1'b1),
    .msa_i              ({16'd64, 16'd12, 16'd8, 16'd24, 16'd3, 16'd1, 16'd32, 16'd8, 16'h2000}),
    .sdp_enable_i       ('0),
    .sdp0_i             ('0),
    .sdp1_i             ('0),
    .sdp_bad_parity_i   ('0),
    .symbols_o          ({unused_symbols, symbols})
  );
  // verilator lint_on PINMISSING

endmodule
