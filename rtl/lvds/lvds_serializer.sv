// The 7:1 shift registers of eight data lanes and the clock lane.
//
// It asks for a word every seventh clock and sends its first bit two clocks later. The clock lane goes
// through a shift register like the data, so that all pins have the same delay.
module lvds_serializer (
  input  logic        clk_bit_i,
  input  logic        enable_i,         // low resets, and holds all pins low

  input  logic [6:0]  clock_pattern_i,  // 1100011 for every known panel
  output logic        read_o,
  input  logic [55:0] word_i,           // bit 8n + k is lane k's nth bit

  output logic [7:0]  data_o,
  output logic        clock_o
);

  logic [2:0]  slot_q;
  logic [55:0] data_q;
  logic [6:0]  clock_q;

  always_ff @(posedge clk_bit_i) begin
    if (!enable_i) begin
      slot_q  <= '0;
      data_q  <= '0;
      clock_q <= '0;
    end else if (slot_q == 3'd1) begin
      slot_q  <= 3'd2;
      data_q  <= word_i;
      clock_q <= clock_pattern_i;
    end else begin
      slot_q  <= (slot_q == 3'd6) ? '0 : slot_q + 3'd1;
      data_q  <= data_q >> 8;
      clock_q <= clock_q << 1;
    end
  end

  assign read_o  = slot_q == '0;
  assign data_o  = data_q[7:0];
  assign clock_o = clock_q[6];

endmodule
