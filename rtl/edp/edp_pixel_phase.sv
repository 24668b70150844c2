// Follows the pixel clock from the link clock, to a small part of a cycle. That lets a line start at the
// right symbol, though the link clock sees only every fourth.
//
// Whole cycles cross as a Gray count. The fraction runs on at a rate just above the true one, and is
// held back whenever it would pass the next whole cycle before the count does. As the two clocks slide
// past each other, that pins it to the true phase, like a vernier. It can never be a link clock out.
//
// Constraints: gray_q to u_count_sync, at most one period of the faster clock. rst_ni to u_reset_sync
// is a false path.
module edp_pixel_phase (
  input  logic        clk_pix_i,
  output logic [15:0] stamp_o,       // cycles so far

  input  logic        clk_link_i,
  input  logic        rst_ni,
  output logic [15:0] cycles_o,      // stamp_o, four to five link clocks late
  output logic [7:0]  advance_o,     // what cycles_o gains at the next clock

  input  logic        rate_valid_i,
  input  logic [21:0] rate_i,        // cycles in a link clock, with 15 fraction bits
  output logic [14:0] fraction_o,    // belongs to cycles_o of the clock before
  output logic        locked_o
);

  `include "gray_code.svh"

  logic [15:0] stamp_d, gray_q, gray;
  logic        counting;

  cdc_sync u_reset_sync (.clk_i(clk_pix_i), .d_i(rst_ni), .q_o(counting));

  assign stamp_d = counting ? stamp_o + 16'd1 : '0;

  always_ff @(posedge clk_pix_i) begin
    stamp_o <= stamp_d;
    gray_q  <= to_gray(stamp_o);
  end

  cdc_sync #(.Width(16)) u_count_sync (.clk_i(clk_link_i), .d_i(gray_q), .q_o(gray));

  logic [15:0] cycles_q;
  logic [7:0]  surplus_q;
  logic [9:0]  settled_q;

  always_ff @(posedge clk_link_i) begin : follow
    logic [22:0] sum;
    sum = {surplus_q, rate_i[14:0]} + 23'(fraction_o);

    if (!rate_valid_i)         fraction_o <= '1;
    else if (sum[22:15] == '0) fraction_o <= sum[14:0];
    else                       fraction_o <= {15{!sum[22]}};

    surplus_q <= 8'(rate_i[21:15]) - advance_o;
    cycles_o  <= cycles_q;
    cycles_q  <= from_gray(gray);

    if (!rate_valid_i)  settled_q <= '0;
    else if (!locked_o) settled_q <= settled_q + 10'd1;
  end

  assign advance_o = cycles_q[7:0] - cycles_o[7:0];
  assign locked_o  = settled_q[9];

endmodule
