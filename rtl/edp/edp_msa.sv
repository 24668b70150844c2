// The body of the main stream attributes (MSA): one byte for each lane, a clock after fetch_i.
//
// The body is four groups of nine bytes, dealt to the lanes in turn, so it has 36 / lanes steps.
module edp_msa (
  input  logic        clk_link_i,

  input  logic [23:0] mvid_i,
  input  logic [15:0] h_total_i,
  input  logic [15:0] v_total_i,
  input  logic [15:0] h_start_i,
  input  logic [15:0] v_start_i,
  input  logic [14:0] h_sync_width_i,
  input  logic [14:0] v_sync_width_i,
  input  logic        h_sync_low_i,
  input  logic        v_sync_low_i,
  input  logic [15:0] width_i,
  input  logic [15:0] height_i,
  input  logic [7:0]  misc0_i,
  input  logic [7:0]  misc1_i,

  input  logic [1:0]  lanes_log2_i,
  input  logic        fetch_i,
  input  logic [5:0]  step_i,
  output logic [31:0] bytes_o
);

  localparam logic [23:0] Nvid = 24'd32768;

  function automatic logic [7:0] pick(input logic [23:0] mvid, input logic [47:0] fields,
                                      input logic [5:0] index);
    if (index < 6'd3) pick = 8'(mvid >> {6'd2 - index, 3'd0});
    else              pick = 8'(fields >> {6'd8 - index, 3'd0});
  endfunction

  always_ff @(posedge clk_link_i) begin
    if (fetch_i) begin : fetch
      logic [1:0]  round;  // of nine steps
      logic [5:0]  index;
      logic [31:0] groups;
      round  = (step_i >= 6'd27) ? 2'd3 : (step_i >= 6'd18) ? 2'd2 : {1'b0, step_i >= 6'd9};
      index  = step_i - 6'd9 * 6'(round);
      groups = {pick(mvid_i, {Nvid, misc0_i, misc1_i, 8'd0}, index),
                pick(mvid_i, {width_i, height_i, 16'd0}, index),
                pick(mvid_i, {h_start_i, v_start_i, v_sync_low_i, v_sync_width_i}, index),
                pick(mvid_i, {h_total_i, v_total_i, h_sync_low_i, h_sync_width_i}, index)};

      bytes_o <= groups >> {round << lanes_log2_i, 3'd0};
    end
  end

endmodule
