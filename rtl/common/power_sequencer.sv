// Switches a panel's supplies, link and backlight on and off, each after its own programmable delay.
//
// Any order can be programmed, a wrong one too. Delays count clk_i cycles from the start of the phase.
// The timer stands still while video_active_i has not followed the video output, so delays after that
// output count from the moment the video really starts or stops.
module power_sequencer #(
  parameter int unsigned Outputs    = 6,
  parameter int unsigned VideoIndex = 2,
  parameter int unsigned EarlyCount = 2   // outputs that may come on before link_ready_i
) (
  input  logic                  clk_i,
  input  logic                  rst_ni,

  input  logic                  power_i,         // high asks for power-up, low for power-down
  input  logic [32*Outputs-1:0] on_delays_i,
  input  logic [32*Outputs-1:0] off_delays_i,
  input  logic [31:0]           rest_i,          // from the start of power-down to the earliest power-up
  input  logic                  link_ready_i,    // starts the delays of all but the early outputs
  input  logic                  video_active_i,

  output logic [Outputs-1:0]    enables_o,       // {backlight, PWM, LED supply, video, link, VDD}
  output logic                  idle_o           // nothing changes until an input does
);

  typedef enum logic [1:0] {StOff, StUp, StDown} state_e;

  state_e      state_q;
  logic [31:0] early_timer_q, timer_q;
  logic        linked_q, waiting;

  assign waiting = enables_o[VideoIndex] != video_active_i;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      state_q   <= StOff;
      enables_o <= '0;
    end else if (state_q == StOff ? power_i : state_q == StUp && !power_i) begin
      state_q       <= power_i ? StUp : StDown;
      early_timer_q <= '0;
      timer_q       <= '0;
      linked_q      <= link_ready_i;
    end else if (state_q == StUp) begin
      early_timer_q <= early_timer_q + 32'd1;
      linked_q      <= linked_q || link_ready_i;
      if (linked_q && !waiting) timer_q <= timer_q + 32'd1;
      for (int i = 0; i < Outputs; i++) begin
        if (i < EarlyCount ? early_timer_q == on_delays_i[32*i+:32]
                           : linked_q && timer_q == on_delays_i[32*i+:32]) enables_o[i] <= 1'b1;
      end
    end else if (state_q == StDown) begin
      if (!waiting) timer_q <= timer_q + 32'd1;
      for (int i = 0; i < Outputs; i++) begin
        if (timer_q == off_delays_i[32*i+:32]) enables_o[i] <= 1'b0;
      end
      if (timer_q >= rest_i && enables_o == '0) state_q <= StOff;
    end
  end

  logic stalled;
  assign stalled = waiting || !(linked_q || link_ready_i);

  always_comb begin
    unique case (state_q)
      StUp:    idle_o = power_i && &enables_o[EarlyCount-1:0] && (stalled || &enables_o);
      StDown:  idle_o = waiting;
      default: idle_o = !power_i;
    endcase
  end

endmodule
