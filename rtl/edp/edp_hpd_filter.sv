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

  logic        hpd, plugged_d, plugged_q, irq_d, irq_q;
  logic [17:0] differs_d, differs_q;  // clocks for which the line has disagreed with plugged_q

  cdc_sync u_sync (.clk_i(clk_aux_i), .d_i(hpd_i), .q_o(hpd));

  always_comb begin
    plugged_d = plugged_q;
    irq_d     = 1'b0;
    differs_d = '0;
    if (!rst_ni)                                                   plugged_d = 1'b0;
    else if (hpd == plugged_q)                                     irq_d = differs_q >= GlitchClocks;
    else if (differs_q == (plugged_q ? UnplugClocks : PlugClocks)) plugged_d = hpd;
    else                                                           differs_d = differs_q + 18'd1;
  end

  always_ff @(posedge clk_aux_i) begin
    plugged_q <= plugged_d;
    irq_q     <= irq_d;
    differs_q <= differs_d;
  end

  assign plugged_o = plugged_q;
  assign irq_o     = irq_q;
  assign steady_o  = hpd_i == plugged_q && hpd == plugged_q && differs_q == '0 && !irq_q;

`ifndef SYNTHESIS
  always_ff @(posedge clk_aux_i) begin
    if (rst_ni && irq_q) InterruptOnlyWhilePlugged_A: assert (plugged_q);
  end
`endif

endmodule
