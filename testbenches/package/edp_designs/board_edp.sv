// edp_source as the top level of a board: AUX on pads with its legs swapped, or on one inverted wire; two lanes
// of two bytes a clock into transceivers that are stood in for; its own VDD; a long HPD debounce.
module board_edp #(
  parameter bit OneWire = 1'b0
) (
  input  logic        clk_aux_i,
  input  logic        clk_symbol_i,
  input  logic        clk_pix_i,
  input  logic        power_i,
  output logic        vdd_o,
  input  logic        hpd_i,
  inout  wire         aux_p_io,
  inout  wire         aux_n_io,
  output logic [15:0] x_o,
  output logic [15:0] y_o,
  input  logic [29:0] rgb_i
);

  localparam logic [3:0]  LevelsStay     = 4'd6;
  localparam logic [3:0]  NoSuchSwing    = 4'd7;
  localparam logic [3:0]  WrongDisparity = 4'd8;
  localparam logic [23:0] DebounceClocks = 24'd1_600_000;  // 100 ms

  logic [3:0] fault;

  planted_fault u_fault (.fault_o(fault));

  // The link goes down ahead of VDD, and comes up long after it.
  logic [23:0] debounce_q;
  logic [9:0]  tail_q;
  logic        plugged, video_active, phy_enable;

  always_ff @(posedge clk_aux_i) begin
    if (!hpd_i || !tail_q[9])              debounce_q <= '0;
    else if (debounce_q != DebounceClocks) debounce_q <= debounce_q + 24'd1;
    if (power_i || video_active) tail_q <= '1;
    else if (tail_q != '0)       tail_q <= tail_q - 10'd1;
  end

  assign vdd_o   = tail_q != '0;
  assign plugged = debounce_q == DebounceClocks;

  logic aux_out, aux_enable, aux_in_n;

  if (OneWire) begin : g_wire
    assign aux_p_io = aux_enable ? !aux_out : 1'bz;
    assign aux_in_n = aux_p_io;
  end else begin : g_pair
    IOBUFDS u_aux (.I(!aux_out), .T(!aux_enable), .O(aux_in_n), .IO(aux_p_io), .IOB(aux_n_io));
  end

  logic clk_word, clk_quarter;

  always_ff @(posedge clk_symbol_i) clk_word <= !clk_word;
  always_ff @(posedge clk_word) clk_quarter <= !clk_quarter;

  logic [2:0] lane_count;
  logic [3:0] swing, pre_emphasis, unused_swing, unused_pre_emphasis;

  // verilator lint_off PINMISSING
  edp_source #(.MaxRate(16'd8100), .MaxLanes(3'd2)) u_source (
    .clk_aux_i,
    .clk_pix_i      (clk_pix_i && plugged),
    .clk_link_i     (clk_quarter && plugged),
    .rst_ni         (plugged),
    .hpd_i,
    .aux_i          (!aux_in_n),
    .aux_o          (aux_out),
    .aux_oe_o       (aux_enable),
    .mode_valid_i   (1'b1),
    .payload_kbps_i ('0),
    .h_active_i     (16'd32),
    .h_sync_start_i (16'd40),
    .h_sync_end_i   (16'd48),
    .h_total_i      (16'd64),
    .v_active_i     (16'd8),
    .v_sync_start_i (16'd9),
    .v_sync_end_i   (16'd10),
    .v_total_i      (16'd12),
    .h_sync_low_i   (1'b0),
    .v_sync_low_i   (1'b0),
    .bpc_i          (4'd10),
    .video_enable_i (power_i),
    .pixel_x_o      (x_o),
    .pixel_y_o      (y_o),
    .pixel_i        (rgb_i),
    .phy_enable_o   (phy_enable),
    .lane_count_o   (lane_count),
    .swing_o        ({unused_swing, swing}),
    .pre_emphasis_o ({unused_pre_emphasis, pre_emphasis}),
    .video_active_o (video_active)
  );
  // verilator lint_on PINMISSING

  for (genvar lane = 0; lane < 2; lane++) begin : g_lane
    // {force, K, byte} from ahead of the source's own encoder. Lane 1 is a word later, for its skew.
    logic [31:0] bytes;
    logic [19:0] pair, pair_q, word_q;
    logic [3:0]  k, amplitude;
    logic        negative;

    assign bytes    = u_source.u_tx.u_packer.u_lanes.g_lane[lane].u_lane.bytes_q;
    assign k        = u_source.u_tx.u_packer.u_lanes.scrambled_k_q;
    assign negative = u_source.u_tx.u_packer.u_lanes.scrambled_negative_q;
    assign pair     = clk_quarter ? {1'b0, k[2], bytes[23:16], negative, k[3], bytes[31:24]}
                                  : {1'b0, k[0], bytes[7:0], 1'b0, k[1], bytes[15:8]};

    always_ff @(posedge clk_word) begin
      pair_q <= pair;
      word_q <= lane == 0 ? pair : pair_q;
    end

    assign amplitude = fault == NoSuchSwing ? 4'd1 : 4'(16'hd963 >> 4 * swing[2*lane+:2]);

    transceiver u_transceiver (
      .data      (word_q),
      .positive  ({2{fault == WrongDisparity}}),
      .idle      (!phy_enable || lane >= lane_count),
      .amplitude (amplitude),
      .boost     (fault == LevelsStay ? 2'd0 : pre_emphasis[2*lane+:2])
    );
  end

endmodule
