// For Icarus: plays two lanes of symbol text, `Symbols` to a clock, at 1.62 Gbit/s.
`timescale 1ps / 1fs
module tb #(
  parameter int Symbols = 1,
  parameter int Lines   = 1
);

  logic [9:0]            codes[2*Lines];
  logic                  link_clk = 1'b0;
  logic [10*Symbols-1:0] lane0, lane1, next0, next1;
  wire  [20*Symbols-1:0] both = {lane1, lane0};

  initial begin
    $readmemh("lanes.txt", codes);
    $dumpfile("dump");
    $dumpvars(0, link_clk, lane0, lane1, both);
    for (int line = 0; line + Symbols <= Lines; line += Symbols) begin
      for (int i = 0; i < Symbols; i++) begin
        next0[10*i+:10] = codes[2*(line+i)];
        next1[10*i+:10] = codes[2*(line+i)+1];
      end
      #(Symbols * 3086.42) link_clk = 1'b1;
      {lane1, lane0} <= {next1, next0};
      #(Symbols * 3086.42) link_clk = 1'b0;
    end
  end

endmodule
