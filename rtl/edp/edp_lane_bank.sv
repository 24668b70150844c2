// The four lanes, and what they share: the scrambler, and the masks that place pixels in a word.
//
// Packets' blocks come with edp_framer's word, and pixels a clock after it. Lane 0's symbols follow it by five clocks.
`include "edp_pkg.svh"

module edp_lane_bank (
  input  logic             clk_link_i,
  input  logic             rst_ni,          // holds symbols_o at zero

  input  logic [1:0]       lanes_log2_i,
  input  logic             skew_i,
  input  edp_pkg::msa_t    msa_i,

  // See edp_framer
  input  logic [31:0]      framing_i,
  input  logic [3:0]       k_i,
  input  logic             negative_i,
  input  edp_pkg::layout_t layout_i,
  input  logic [3:0]       restart_i,
  input  logic             scramble_i,
  input  logic             assr_i,
  input  edp_pkg::body_e   body_i,
  input  logic [3:0]       body_step_i,
  input  logic [23:0]      mvid_i,

  // See edp_sdp_coder
  input  logic [63:0]      header_blocks_i,
  input  logic [319:0]     data_blocks_i,

  // See edp_gearbox
  input  logic [31:0]      pixels0_i,
  input  logic [31:0]      pixels1_i,
  input  logic [31:0]      pixels2_i,
  input  logic [31:0]      pixels3_i,

  output logic [31:0]      plain_o,         // lane 0's word before scrambling, a clock after framing_i
  output logic [3:0]       plain_k_o,
  output logic [159:0]     symbols_o
);

  logic [31:0] keys;

  edp_scrambler u_scrambler (
    .clk_link_i,
    .enable_i (scramble_i),
    .assr_i,
    .k_i,
    .restart_i,
    .keys_o   (keys)
  );

  // The framer's word waits for its keys, and its flags a clock more, for the scrambled word.
  logic [31:0] framing_q, head_mask_q, tail_mask_q;
  logic [3:0]  k_q, scrambled_k_q;
  logic [1:0]  gap_q;
  logic [1:0]  lanes_log2_q;  // a copy, as the lanes lie far from the rest
  logic        negative_q, scrambled_negative_q;

  always_ff @(posedge clk_link_i) begin
    scrambled_k_q        <= k_q;
    scrambled_negative_q <= negative_q;

    lanes_log2_q <= lanes_log2_i;
    framing_q    <= framing_i;
    k_q          <= k_i;
    negative_q   <= negative_i;
    gap_q        <= layout_i.gap;
    head_mask_q  <= edp_pkg::first_slots(layout_i.head);
    tail_mask_q  <= '0;
    if (layout_i.count != layout_i.head) begin
      tail_mask_q <= (edp_pkg::first_slots(layout_i.count) & ~edp_pkg::first_slots(layout_i.head)) >>
                     {layout_i.gap, 3'd0};
    end
  end

  for (genvar lane = 0; lane < 4; lane++) begin : g_lane
    logic [31:0] packet, plain;

    edp_packet_share #(.Lane(lane)) u_share (
      .clk_link_i,
      .lanes_log2_i (lanes_log2_q),
      .msa_i,
      .mvid_i,
      .header_blocks_i,
      .data_blocks_i,
      .body_i,
      .step_i       (body_step_i),
      .bytes_o      (packet)
    );

    edp_lane #(.Lane(lane)) u_lane (
      .clk_link_i,
      .rst_ni,
      .lanes_log2_i (lanes_log2_q),
      .skew_i,
      .pixels_i     (lane == 0 ? pixels0_i : lane == 1 ? pixels1_i : lane == 2 ? pixels2_i : pixels3_i),
      .head_mask_i  (head_mask_q),
      .tail_mask_i  (tail_mask_q),
      .gap_i        (gap_q),
      .framing_i    (framing_q),
      .packet_i     (packet),
      .keys_i       (keys),
      .plain_o      (plain),
      .k_i          (scrambled_k_q),
      .negative_i   (scrambled_negative_q),
      .symbols_o    (symbols_o[40*lane+:40])
    );

    if (lane == 0) begin : g_shown
      assign plain_o = plain;
    end else begin : g_not_shown
      logic unused_plain;
      assign unused_plain = ^plain;
    end
  end

  assign plain_k_o = k_q;

`ifndef SYNTHESIS
  PixelsNeverMeetControl_A: assert property (@(posedge clk_link_i)
      rst_ni |-> ((head_mask_q | tail_mask_q) & edp_pkg::flagged_slots(k_q)) == '0);
`endif

endmodule
