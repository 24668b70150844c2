// Measures Mvid: the pixel clocks in Nvid = 32768 link clocks.
//
// The first reading comes 35100 link clocks after reset, and a change of either clock shows in full
// within 67600. The pixel clock must be between 1/256 and 31 times the link clock.
module edp_mvid_meter (
  input  logic        clk_pix_i,
  input  logic        clk_link_i,
  input  logic        rst_ni,     // link clock, like the outputs

  output logic        valid_o,
  output logic        fresh_o,    // the outputs below have just been updated
  output logic [19:0] mvid_o,
  output logic [19:0] ceiling_o   // just above the true ratio, and still while mvid_o dithers
);

  // The pixel side's total has long been steady when it is read, so it needs no synchroniser.
  localparam logic [14:0] ReadPhase = 15'd2048;

  logic [15:0] window_q;
  logic        opened_q;  // the first window, which starts at an unknown time, is over
  logic        half, half_q;
  logic [19:0] count_q, total_q;

  cdc_sync u_sync (.clk_i(clk_pix_i), .d_i(window_q[15]), .q_o(half));

  always_ff @(posedge clk_pix_i) begin
    if (half == half_q) begin
      count_q <= count_q + 20'd1;
    end else begin
      half_q  <= half;
      total_q <= count_q;
      count_q <= 20'd1;
    end
  end

  always_ff @(posedge clk_link_i) begin
    window_q <= window_q + 16'd1;
    fresh_o  <= 1'b0;
    if (!rst_ni) begin
      window_q  <= 16'h7f00;
      opened_q  <= 1'b0;
      valid_o   <= 1'b0;
      mvid_o    <= '0;
      ceiling_o <= '0;
    end else if (window_q[14:0] == ReadPhase) begin
      opened_q <= 1'b1;
      valid_o  <= opened_q;
      fresh_o  <= 1'b1;
      mvid_o   <= total_q;
      if (total_q > ceiling_o || total_q + (total_q >> 10) + 20'd2 < ceiling_o) begin
        ceiling_o <= total_q + 20'd1;
      end
    end
  end

endmodule
