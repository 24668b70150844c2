// Deals the pixels of a raster to the lanes, as rows for edp_pixel_fifo. Latency is two clocks.
//
// A row is four pairs. A pair is two pixels that follow each other on one lane, left-aligned in 60 bits
// with no gaps, so it is never shorter than a word. Four lanes have a pair each. Two lanes use pairs 0
// and 1, and one lane uses those in turn. Each line starts a new row, and is padded with zeros.
//
// Lines of vertical blanking make rows too, which gives the reader the same timing on every line.
`include "edp_pkg.svh"

module edp_pixel_dealer (
  input  logic            clk_pix_i,
  input  logic [1:0]      pixels_log2_i,

  // From the link clock. These change only while valid_i is low: a false path.
  input  logic [1:0]      lanes_log2_i,
  input  edp_pkg::depth_e depth_i,
  input  logic [15:0]     last_x_i,

  input  logic            valid_i,
  input  logic [15:0]     x_i,
  input  logic [119:0]    rgb_i,

  output logic            write_o,
  output logic [59:0]     pair0_o,
  output logic [59:0]     pair1_o,
  output logic [59:0]     pair2_o,
  output logic [59:0]     pair3_o
);

  // Drops the unused low bits of each colour.
  function automatic logic [29:0] pack(input logic [29:0] rgb, input logic [1:0] depth);
    if (depth == edp_pkg::Bpc8)      pack = {rgb[29:22], rgb[19:12], rgb[9:2], 6'd0};
    else if (depth == edp_pkg::Bpc6) pack = {rgb[29:24], rgb[19:14], rgb[9:4], 12'd0};
    else                             pack = rgb;
  endfunction

  function automatic logic [59:0] as_second(input logic [29:0] pixel, input logic [1:0] depth);
    if (depth == edp_pkg::Bpc8)      as_second = 60'(pixel) << 6;
    else if (depth == edp_pkg::Bpc6) as_second = 60'(pixel) << 12;
    else                             as_second = 60'(pixel);
  endfunction

  // Four pixels are gathered, however many come in a clock.
  logic [29:0] pixel0_q, pixel1_q, pixel2_q, pixel3_q;
  logic        gathered_q, last_q, odd_q;

  always_ff @(posedge clk_pix_i) begin : gather
    logic [15:0] last;  // of this clock's pixels
    last = x_i | {14'd0, pixels_log2_i[1], pixels_log2_i != '0};

    if (pixels_log2_i[1]) begin
      pixel0_q <= rgb_i[29:0];
      pixel1_q <= rgb_i[59:30];
      pixel2_q <= rgb_i[89:60];
      pixel3_q <= rgb_i[119:90];
    end else if (pixels_log2_i[0]) begin
      if (!x_i[1]) pixel0_q <= rgb_i[29:0];
      if (!x_i[1]) pixel1_q <= rgb_i[59:30];
      pixel2_q <= rgb_i[29:0];
      pixel3_q <= rgb_i[59:30];
    end else begin
      if (x_i[1:0] == 2'd0) pixel0_q <= rgb_i[29:0];
      if (x_i[1:0] == 2'd1) pixel1_q <= rgb_i[29:0];
      if (x_i[1:0] == 2'd2) pixel2_q <= rgb_i[29:0];
      pixel3_q <= rgb_i[29:0];
    end

    gathered_q <= valid_i && x_i <= last_x_i && (last[1:0] == 2'd3 || last >= last_x_i);
    last_q     <= last >= last_x_i;
    odd_q      <= x_i[2];
  end

  // Copies, so that no logic is shared with the link side, which lies far away
  edp_pkg::depth_e depth_q;
  logic [1:0]      lanes_log2_q;

  always_ff @(posedge clk_pix_i) begin : deal
    logic [29:0] pixel0, pixel1, pixel2, pixel3;
    write_o <= gathered_q && (!lanes_log2_q[1] || odd_q || last_q);

    if (gathered_q) begin
      pixel0 = pack(pixel0_q, depth_q);
      pixel1 = pack(pixel1_q, depth_q);
      pixel2 = pack(pixel2_q, depth_q);
      pixel3 = pack(pixel3_q, depth_q);
      if (last_q) begin
        if (last_x_i[1:0] == 2'd0) pixel1 = '0;
        if (!last_x_i[1])          pixel2 = '0;
        if (last_x_i[1:0] != 2'd3) pixel3 = '0;
      end

      if (lanes_log2_q == 2'd0) begin
        pair0_o <= {pixel0, 30'd0} | as_second(pixel1, depth_q);
        pair1_o <= {pixel2, 30'd0} | as_second(pixel3, depth_q);
      end else if (lanes_log2_q == 2'd1) begin
        pair0_o <= {pixel0, 30'd0} | as_second(pixel2, depth_q);
        pair1_o <= {pixel1, 30'd0} | as_second(pixel3, depth_q);
      end else if (!odd_q) begin
        pair0_o <= {pixel0, 30'd0};
        pair1_o <= {pixel1, 30'd0};
        pair2_o <= {pixel2, 30'd0};
        pair3_o <= {pixel3, 30'd0};
      end else begin
        pair0_o <= pair0_o | as_second(pixel0, depth_q);
        pair1_o <= pair1_o | as_second(pixel1, depth_q);
        pair2_o <= pair2_o | as_second(pixel2, depth_q);
        pair3_o <= pair3_o | as_second(pixel3, depth_q);
      end
    end

    if (!valid_i) begin
      depth_q      <= depth_i;
      lanes_log2_q <= lanes_log2_i;
    end
  end

endmodule
