// Chooses the colour of the pixel at (x_i, y_i): a test pattern or the pixel port. Latency is one clock.
//
// A colour is {R, G, B}, ten bits each, left-aligned. Blanking is black.
module video_pattern (
  input  logic        clk_pix_i,

  input  logic [2:0]  pattern_i,
  input  logic [29:0] solid_i,       // the colour of the solid pattern
  input  logic [9:0]  depth_mask_i,  // ones over the bits that each colour keeps

  input  logic [15:0] x_i,
  input  logic [15:0] y_i,
  input  logic        active_i,
  input  logic [29:0] pixel_i,

  output logic [29:0] rgb_o
);

  localparam logic [2:0] PatternNoise   = 3'd0;
  localparam logic [2:0] PatternBars    = 3'd1;
  localparam logic [2:0] PatternRamp    = 3'd2;
  localparam logic [2:0] PatternChecker = 3'd3;
  localparam logic [2:0] PatternSolid   = 3'd4;  // any higher code selects the pixel port

  localparam logic [31:0] NoiseSeed = 32'h92d68ca2;

  // Marsaglia's 13-17-5 xorshift: no two colour bits of its pictures are alike, so any
  // miswiring shows and can be told from every other.
  function automatic logic [31:0] xorshift(input logic [31:0] state);
    logic [31:0] a, b;
    a = state ^ (state << 13);
    b = a ^ (a >> 17);
    xorshift = b ^ (b << 5);
  endfunction

  function automatic logic [29:0] ramp(input logic [15:0] x, input logic [11:0] y);
    logic [7:0] blue;
    blue = 8'd3 * x[7:0] + 8'd5 * y[7:0] + x[15:8] + {y[11:8], 4'd0} + 8'd128;
    ramp = {x[7:0], 2'd0, y[7:0], 2'd0, blue, 2'd0};
  endfunction

  logic [31:0] noise_q;

  always_ff @(posedge clk_pix_i) begin
    if (!active_i) begin
      rgb_o <= '0;
      // Restarting on each line makes the picture independent of where the raster started.
      noise_q <= NoiseSeed;
    end else begin
      noise_q <= xorshift(noise_q + {y_i, x_i});
      unique case (pattern_i)
        PatternNoise:   rgb_o <= {3{depth_mask_i}} & noise_q[29:0];
        PatternBars:    rgb_o <= {3{depth_mask_i}} & ~{{10{x_i[8]}}, {10{x_i[9]}}, {10{x_i[7]}}};
        PatternRamp:    rgb_o <= {3{depth_mask_i}} & ramp(x_i, y_i[11:0]);
        PatternChecker: rgb_o <= {3{depth_mask_i}} & {30{x_i[0] ^ y_i[0]}};
        PatternSolid:   rgb_o <= {3{depth_mask_i}} & solid_i;
        default:        rgb_o <= {3{depth_mask_i}} & pixel_i;
      endcase
    end
  end

endmodule
