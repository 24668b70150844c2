// Decides when the raster runs. It stops at once for training, and otherwise at the end of a line.
//
// After any stop it rests for five idle headers. A sink expects them, and the pixel side needs the time
// to reset.
module edp_video_gate (
  input  logic clk_link_i,
  input  logic halt_i,        // reset or training

  input  logic wanted_i,
  input  logic mvid_valid_i,
  input  logic line_done_i,

  output logic running_o
);

  localparam logic [15:0] RestClocks = 16'd32800;  // four idle periods and the fifth header

  logic [15:0] rest_q;

  always_ff @(posedge clk_link_i) begin
    if (!running_o) begin
      running_o <= rest_q == '0 && wanted_i && mvid_valid_i;
      if (rest_q != '0) rest_q <= rest_q - 16'd1;
    end else if (!wanted_i) begin
      running_o <= !line_done_i;
      rest_q    <= RestClocks;
    end

    if (halt_i) begin
      running_o <= 1'b0;
      rest_q    <= RestClocks;
    end
  end

endmodule
