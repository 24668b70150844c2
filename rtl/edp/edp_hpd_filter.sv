// Tells a plug, an interrupt and an unplug apart on HPD.
//
// 100 us high is a plug. A low is ignored under 0.25 ms, an interrupt (reported as it ends) up to 2 ms,
// and an unplug beyond that.
module edp_hpd_filter #(
  parameter int unsigned ClocksPerUs = 16
) (
  input  logic clk_aux_i,
  input  logic rst_ni,

  input  logic hpd_i,

  output logic plugged_o,
  output logic irq_o,     // a pulse
  output logic steady_o   // nothing will change until hpd_i does
);

  localparam logic [17:0] PlugClocks   = 18'(100 * ClocksPerUs);
  localparam logic [17:0] GlitchClocks = 18'(250 * ClocksPerUs);
  localparam logic [17:0] UnplugClocks = 18'(2000 * ClocksPerUs);

  logic        hpd;
  logic [17:0] differs_q;  // clocks for which the line has disagreed with plugged_o

  cdc_sync u_sync (.clk_i(clk_aux_i), .d_i(hpd_i), .q_o(hpd));

  always_ff @(posedge clk_aux_i) begin
    irq_o     <= 1'b0;
    differs_q <= '0;
    if (!rst_ni)                                                   plugged_o <= 1'b0;
    else if (hpd == plugged_o)                                     irq_o <= differs_q >= GlitchClocks;
    else if (differs_q == (plugged_o ? UnplugClocks : PlugClocks)) plugged_o <= hpd;
    else                                                           differs_q <= differs_q + 18'd1;
  end

  assign steady_o = hpd_i == plugged_o && hpd == plugged_o && differs_q == '0 && !irq_o;

endmodule
