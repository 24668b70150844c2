// One lane: puts its word together, scrambles and codes it, and delays it by 2 x Lane symbols.
// Latency is four clocks, and that skew.
module edp_lane #(
  parameter int unsigned Lane = 0
) (
  input  logic        clk_link_i,
  input  logic        rst_ni,       // symbols_o is zero from the next clock, as it is if the lane is unused
  input  logic [1:0]  lanes_log2_i,
  input  logic        skew_i,

  // Pixels: the slots that take them as they come, and those that take them gap_i slots later
  input  logic [31:0] pixels_i,
  input  logic [31:0] head_mask_i,
  input  logic [31:0] tail_mask_i,
  input  logic [1:0]  gap_i,

  input  logic [31:0] framing_i,    // see edp_framer
  input  logic [31:0] packet_i,     // this lane's share of a packet's body, or zero
  input  logic [31:0] keys_i,
  output logic [31:0] plain_o,      // the word before scrambling; combinational

  // A clock later than the word
  input  logic [3:0]  k_i,
  input  logic        negative_i,

  output logic [39:0] symbols_o
);

  logic [31:0] bytes_q;
  logic [39:0] codes, delayed;

  assign plain_o = (pixels_i & head_mask_i) | ((pixels_i >> {gap_i, 3'd0}) & tail_mask_i) | framing_i | packet_i;

  always_ff @(posedge clk_link_i) bytes_q <= plain_o ^ keys_i;

  edp_encoder u_encoder (.clk_link_i, .bytes_i(bytes_q), .k_i, .negative_i, .codes_o(codes));

  if (Lane == 0) begin : g_first
    assign delayed = codes;
  end else begin : g_later
    logic [20*Lane-1:0] earlier_q, earlier_d;

    if (Lane == 1) begin : g_half_word
      assign {earlier_d, delayed} = {codes, earlier_q};
    end else if (Lane == 2) begin : g_word
      assign earlier_d = codes;
      assign delayed   = earlier_q;
    end else begin : g_word_and_half
      assign earlier_d = {codes, earlier_q[59:40]};
      assign delayed   = earlier_q[39:0];
    end

    always_ff @(posedge clk_link_i) earlier_q <= earlier_d;
  end

  always_ff @(posedge clk_link_i) begin
    if (rst_ni && (Lane == 0 || lanes_log2_i > 2'(Lane / 2))) symbols_o <= skew_i ? delayed : codes;
    else                                                      symbols_o <= '0;
  end

endmodule
