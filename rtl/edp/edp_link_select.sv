// Picks the rate and lane count to train: the top setting on first_i, the next fallback on next_i.
//
// Latency is one clock. Rates are in units of 200 kbit/s, as in DPCD 010. The top setting is taken even
// if the mode does not fit it; a fallback must fit.
module edp_link_select (
  input  logic         clk_aux_i,
  input  logic         rst_ni,

  // The sink
  input  logic [7:0]   sink_rate_code_i,  // DPCD 001
  input  logic [4:0]   sink_lanes_i,
  input  logic [127:0] rate_table_i,      // DPCD 010 to 01F; zero if there is none

  // The host. Zero means no cap, or not forced.
  input  logic [15:0]  max_rate_i,
  input  logic [2:0]   max_lanes_i,
  input  logic [15:0]  force_rate_i,
  input  logic [2:0]   force_lanes_i,
  input  logic [31:0]  payload_kbps_i,
  input  logic         downspread_i,

  input  logic         first_i,
  input  logic         next_i,
  output logic         found_o,           // if low, the setting is unchanged
  output logic [15:0]  rate_o,
  output logic [2:0]   lane_count_o,
  output logic         in_table_o,        // name the rate by rate_index_o, not by rate_code_o
  output logic [2:0]   rate_index_o,
  output logic [7:0]   rate_code_o
);

  localparam logic [15:0]  CodeUnit      = 16'd1350;  // 0.27 Gbit/s
  localparam logic [15:0]  LowestRate    = 16'd8100;
  localparam logic [127:0] StandardRates = {64'd0, 16'd40500, 16'd27000, 16'd13500, LowestRate};

  // The highest rate up to the limit, or zero. A zero entry ends the list.
  function automatic logic [15:0] highest(input logic [127:0] rates, input logic [15:0] limit);
    logic ended;
    highest = '0;
    ended   = 1'b0;
    for (int i = 0; i < 8; i++) begin
      if (rates[16*i+:16] == '0) ended = 1'b1;
      if (!ended && rates[16*i+:16] <= limit && rates[16*i+:16] > highest) highest = rates[16*i+:16];
    end
  endfunction

  // {found, index}
  function automatic logic [3:0] find(input logic [127:0] rates, input logic [15:0] rate);
    find = '0;
    for (int i = 7; i >= 0; i--) begin
      if (rates[16*i+:16] == rate) find = {1'b1, 3'(i)};
    end
  endfunction

  // A unit of rate carries 160 kbit/s after 8b/10b, or 159.2 with down-spread.
  function automatic logic fits(input logic [15:0] rate, input logic [2:0] lanes,
                                input logic [31:0] payload_kbps, input logic downspread);
    fits = rate != '0 && lanes != '0 &&
        35'(payload_kbps) * 35'd5 <= 35'(rate) * 35'(lanes) * (downspread ? 35'd796 : 35'd800);
  endfunction

  function automatic logic [2:0] whole_lanes(input logic [4:0] lanes);
    whole_lanes = (lanes >= 5'd4) ? 3'd4 : (lanes >= 5'd2) ? 3'd2 : 3'd1;
  endfunction

  logic [15:0] rate_d, rate_q, top_rate_d, top_rate_q, limit, rate;
  logic [2:0]  lane_count_d, lane_count_q;
  logic [4:0]  lanes;
  logic        found_d, found_q, has_table;

  assign has_table = rate_table_i[15:0] != '0;

  always_comb begin
    rate_d       = rate_q;
    top_rate_d   = top_rate_q;
    lane_count_d = lane_count_q;
    found_d      = found_q;
    limit        = '0;
    rate         = '0;
    lanes        = '0;

    if (!rst_ni) begin
      rate_d       = LowestRate;
      lane_count_d = 3'd1;
    end else if (first_i || next_i) begin
      limit = (has_table || sink_rate_code_i > 8'd48) ? '1 : 16'(sink_rate_code_i) * CodeUnit;
      if (max_rate_i != '0 && max_rate_i < limit) limit = max_rate_i;
      rate  = highest(has_table ? rate_table_i : StandardRates, first_i ? limit : rate_q - 16'd1);
      lanes = (max_lanes_i != '0 && 5'(max_lanes_i) < sink_lanes_i) ? 5'(max_lanes_i) : sink_lanes_i;

      found_d = 1'b1;
      if (first_i) begin
        rate_d       = (force_rate_i != '0) ? force_rate_i : (rate == '0) ? LowestRate : rate;
        top_rate_d   = rate_d;
        lane_count_d = whole_lanes((force_lanes_i != '0) ? 5'(force_lanes_i) : lanes);
      end else if (force_rate_i == '0 && fits(rate, lane_count_q, payload_kbps_i, downspread_i)) begin
        rate_d = rate;
      end else if (force_lanes_i == '0 &&
                   fits(top_rate_q, lane_count_q >> 1, payload_kbps_i, downspread_i)) begin
        rate_d       = top_rate_q;
        lane_count_d = lane_count_q >> 1;
      end else begin
        found_d = 1'b0;
      end
    end
  end

  always_ff @(posedge clk_aux_i) begin
    rate_q       <= rate_d;
    top_rate_q   <= top_rate_d;
    lane_count_q <= lane_count_d;
    found_q      <= found_d;
  end

  assign found_o      = found_q;
  assign rate_o       = rate_q;
  assign lane_count_o = lane_count_q;

  assign {in_table_o, rate_index_o} = find(rate_table_i, rate_q);

  // rate_q / 1350, to the nearest
  assign rate_code_o = 8'((28'(rate_q) * 28'd1553 + (28'd1 << 20)) >> 21);

`ifndef SYNTHESIS
  always_ff @(posedge clk_aux_i) begin
    if (rst_ni) OneChoiceAtATime_A: assert (!(first_i && next_i));
    if (rst_ni) WholeLanes_A: assert ($onehot(lane_count_q));
  end
`endif

endmodule
