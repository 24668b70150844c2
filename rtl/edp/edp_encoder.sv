// 8b/10b coding for four lanes, from one table. Latency is one clock. Bit 0 of a code is sent first.
module edp_encoder (
  input  logic        clk_link_i,

  input  logic [31:0] bytes_i,
  input  logic        k_i,         // for all lanes
  input  logic        negative_i,  // code at negative disparity, whatever came before; also the reset

  output logic [9:0]  code0_o,
  output logic [9:0]  code1_o,
  output logic [9:0]  code2_o,
  output logic [9:0]  code3_o
);

  // The sub-blocks at negative disparity as they are usually printed, abcdei and fghj, from value 0 up.
  localparam logic [191:0] Blocks6 = {
    6'b100111, 6'b011101, 6'b101101, 6'b110001, 6'b110101, 6'b101001, 6'b011001, 6'b111000,
    6'b111001, 6'b100101, 6'b010101, 6'b110100, 6'b001101, 6'b101100, 6'b011100, 6'b010111,
    6'b011011, 6'b100011, 6'b010011, 6'b110010, 6'b001011, 6'b101010, 6'b011010, 6'b111010,
    6'b110011, 6'b100110, 6'b010110, 6'b110110, 6'b001110, 6'b101110, 6'b011110, 6'b101011
  };
  localparam logic [31:0] Blocks4 = {
    4'b1011, 4'b1001, 4'b0101, 4'b1100, 4'b1101, 4'b1010, 4'b0110, 4'b1110
  };

  // {K, disparity before, byte} to {code, 0, disparity after, eight zeros}, which leaves the disparity
  // in place for the next index. A disparity of 1 is positive.
  function automatic logic [19:0] encode(input logic [9:0] index);
    logic       k, positive, heavy, alternate;
    logic [4:0] x;
    logic [2:0] y;
    logic [5:0] six;
    logic [3:0] four;
    k        = index[9];
    positive = index[8];
    y        = index[7:5];
    x        = index[4:0];

    six   = (k && x == 5'd28) ? 6'b001111 : 6'(Blocks6 >> (6 * (31 - 32'(x))));
    heavy = !(^six);  // four ones rather than three
    if (positive && (heavy || x == 5'd7)) six = ~six;
    positive = positive ^ heavy;

    // The alternate form of x.7 avoids a run of five.
    alternate = k || (positive ? (x == 5'd11 || x == 5'd13 || x == 5'd14)
                               : (x == 5'd17 || x == 5'd18 || x == 5'd20));
    four  = (y == 3'd7 && alternate) ? 4'b0111 : 4'(Blocks4 >> (4 * (7 - 32'(y))));
    heavy = ^four;
    if ((heavy || y == 3'd3) ? positive : (k && !positive)) four = ~four;

    encode = {four[0], four[1], four[2], four[3], six[0], six[1], six[2], six[3], six[4], six[5],
              1'b0, positive ^ heavy, 8'd0};
  endfunction

  logic [19:0] codes [1024];

  initial begin
    for (int i = 0; i < 1024; i++) codes[i] = encode(10'(i));
  end

  logic [19:0] lane0_q, lane1_q, lane2_q, lane3_q;

  always_ff @(posedge clk_link_i) begin : look_up
    logic [9:0] kind, keep;
    kind = {k_i, 9'd0};
    keep = {1'b0, !negative_i, 8'd0};

    lane0_q <= codes[kind | (keep & lane0_q[9:0]) | 10'(bytes_i[7:0])];
    lane1_q <= codes[kind | (keep & lane1_q[9:0]) | 10'(bytes_i[15:8])];
    lane2_q <= codes[kind | (keep & lane2_q[9:0]) | 10'(bytes_i[23:16])];
    lane3_q <= codes[kind | (keep & lane3_q[9:0]) | 10'(bytes_i[31:24])];
  end

  assign code0_o = lane0_q[19:10];
  assign code1_o = lane1_q[19:10];
  assign code2_o = lane2_q[19:10];
  assign code3_o = lane3_q[19:10];

endmodule
