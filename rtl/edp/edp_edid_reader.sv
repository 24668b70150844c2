// Reads every block of the EDID over I2C-on-AUX and streams the bytes out, one a clock after each reply.
//
// It runs while run_i is high and holds done_o at the end. An I2C NACK ends the EDID early, and so do
// eight empty replies in a row. The caller deals with every other AUX failure, by dropping run_i.
`include "edp_aux_pkg.svh"

module edp_edid_reader (
  input  logic         clk_aux_i,
  input  logic         run_i,           // low doubles as the synchronous reset
  output logic         done_o,
  output logic         sound_o,         // with done_o: every block came whole, and sums to zero

  // The request to make next; see edp_aux_master
  output logic         request_o,
  output logic [3:0]   command_o,
  output logic [6:0]   address_o,
  output logic         address_only_o,
  output logic [3:0]   length_o,
  output logic [7:0]   data_o,          // a write has one byte
  input  logic         ack_i,
  input  logic         i2c_nack_i,
  input  logic [4:0]   reply_count_i,
  input  logic [127:0] reply_data_i,

  output logic         edid_valid_o,
  output logic [7:0]   edid_data_o
);

  localparam logic [6:0] EdidAddress    = 7'h50;
  localparam logic [6:0] SegmentAddress = 7'h30;
  localparam logic [7:0] ExtensionsByte = 8'd126;

  // The steps of one block, in order. A stop clears the segment pointer, so each block sets it again.
  typedef enum logic [2:0] {Segment, OpenWrite, Offset, OpenRead, Read, Stream, Stop, Done} state_e;

  state_e     state_d, state_q;
  logic [2:0] empty_d, empty_q;
  logic [7:0] block_d, block_q, last_block_d, last_block_q, got_d, got_q, sum_d, sum_q, data_d, data_q;
  logic [4:0] index_d, index_q;
  logic       sound_d, sound_q, valid_d, valid_q, empty_reply;

  assign empty_reply = ack_i && state_q == Read && reply_count_i == '0;

  always_comb begin
    state_d      = state_q;
    empty_d      = empty_q;
    block_d      = block_q;
    last_block_d = last_block_q;
    got_d        = got_q;
    sum_d        = sum_q;
    index_d      = index_q;
    sound_d      = sound_q;
    data_d       = data_q;
    valid_d      = 1'b0;

    if (!run_i) begin
      state_d      = OpenWrite;
      empty_d      = '0;
      block_d      = '0;
      last_block_d = '0;
      got_d        = '0;
      sum_d        = '0;
      sound_d      = 1'b1;
    end else if (state_q == Stream) begin
      if (got_q[7]) begin
        state_d = Stop;
        if (sum_q != '0) sound_d = 1'b0;
      end else if (index_q == reply_count_i) begin
        state_d = Read;
      end else begin
        valid_d = 1'b1;
        data_d  = reply_data_i[8*index_q[3:0]+:8];
        index_d = index_q + 5'd1;
        got_d   = got_q + 8'd1;
        sum_d   = sum_q + data_d;
        if (block_q == '0 && got_q == ExtensionsByte) last_block_d = data_d;
      end
    end else if (state_q == Stop) begin
      if (ack_i || i2c_nack_i) begin
        state_d = (block_q == last_block_q) ? Done : (block_q == '0) ? OpenWrite : Segment;
        block_d = block_q + 8'd1;
        got_d   = '0;
      end
    end else if (i2c_nack_i || (empty_reply && &empty_q)) begin
      state_d      = Stop;
      last_block_d = block_q;
      sound_d      = 1'b0;
    end else if (ack_i) begin
      case (state_q)
        Segment:   state_d = OpenWrite;
        OpenWrite: state_d = Offset;
        Offset:    state_d = OpenRead;
        OpenRead:  state_d = Read;
        default:   state_d = Stream;
      endcase
      index_d = '0;
      empty_d = empty_reply ? empty_q + 3'd1 : '0;
    end
  end

  always_ff @(posedge clk_aux_i) begin
    state_q      <= state_d;
    empty_q      <= empty_d;
    block_q      <= block_d;
    last_block_q <= last_block_d;
    got_q        <= got_d;
    sum_q        <= sum_d;
    index_q      <= index_d;
    sound_q      <= sound_d;
    data_q       <= data_d;
    valid_q      <= valid_d;
  end

  assign done_o         = state_q == Done;
  assign sound_o        = sound_q;
  assign request_o      = state_q != Stream && state_q != Done;
  assign command_o      = (state_q <= Offset) ? edp_aux_pkg::I2cWriteMot :
                          (state_q == Stop) ? edp_aux_pkg::I2cRead : edp_aux_pkg::I2cReadMot;
  assign address_o      = (state_q == Segment) ? SegmentAddress : EdidAddress;
  assign address_only_o = state_q == OpenWrite || state_q == OpenRead || state_q == Stop;
  assign length_o       = (state_q != Read) ? '0 : (got_q > 8'd112) ? ~got_q[3:0] : 4'd15;
  assign data_o         = (state_q == Segment) ? block_q >> 1 : {block_q[0], 7'd0};
  assign edid_valid_o   = valid_q;
  assign edid_data_o    = data_q;

`ifndef SYNTHESIS
  always_ff @(posedge clk_aux_i) begin
    if (run_i && (ack_i || i2c_nack_i)) AnswerNeedsRequest_A: assert (request_o);
    if (run_i) BlockHas128Bytes_A: assert (got_q <= 8'd128);
  end
`endif

endmodule
