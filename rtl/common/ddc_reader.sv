// Reads a whole EDID over DDC: an I2C master for a ROM at 0x50, with the E-DDC segment pointer at 0x30.
//
// SCL is clk_i / 4. Each 128-byte block is one transfer. The only slave is a ROM, so there is no
// arbitration and no clock stretching. Reading starts when reset ends.
module ddc_reader (
  input  logic       clk_i,
  input  logic       rst_ni,

  output logic       scl_o,    // open drain: 1 releases the line
  output logic       sda_o,
  input  logic       sda_i,

  output logic       valid_o,  // one clock for each byte
  output logic [7:0] data_o,
  output logic       done_o    // also after a NACK, which means that there is no more to read
);

  typedef enum logic [3:0] {
    StStartSegment, StSegmentAddress, StSegment,
    StStartWrite, StWriteAddress, StOffset,
    StStartRead, StReadAddress, StRead,
    StStop, StDone
  } state_e;

  localparam logic [6:0] RomAddress     = 7'h50;
  localparam logic [6:0] SegmentAddress = 7'h30;
  localparam logic [6:0] ExtensionCount = 7'd126;

  state_e     state_q;
  logic [1:0] quarter_q;
  logic [3:0] bit_q;
  logic [6:0] index_q;
  logic [7:0] block_q, last_block_q, send;
  logic       refused_q, starting, acknowledge_bit;

  assign starting        = state_q == StStartSegment || state_q == StStartWrite || state_q == StStartRead;
  assign acknowledge_bit = bit_q == 4'd8;
  assign done_o          = state_q == StDone;

  always_comb begin
    unique case (state_q)
      StSegmentAddress: send = {SegmentAddress, 1'b0};
      StSegment:        send = block_q >> 1;
      StWriteAddress:   send = {RomAddress, 1'b0};
      StOffset:         send = {block_q[0], 7'd0};
      StReadAddress:    send = {RomAddress, 1'b1};
      default:          send = 8'hff;
    endcase
  end

  always_ff @(posedge clk_i) begin
    valid_o <= 1'b0;
    if (!rst_ni) begin
      state_q      <= StStartWrite;
      quarter_q    <= '0;
      bit_q        <= '0;
      index_q      <= '0;
      block_q      <= '0;
      last_block_q <= '0;
      refused_q    <= 1'b0;
      scl_o        <= 1'b1;
      sda_o        <= 1'b1;
    end else if (!done_o) begin
      quarter_q <= quarter_q + 2'd1;
      unique case (quarter_q)
        2'd0: begin
          if (state_q == StStop) sda_o <= 1'b0;
          else if (starting) sda_o <= 1'b1;
          else if (acknowledge_bit) sda_o <= state_q != StRead || &index_q;
          else sda_o <= send[~bit_q[2:0]];
        end
        2'd1: scl_o <= 1'b1;
        2'd2: begin
          // SDA moves under a high SCL only to make a start or a stop.
          if (state_q == StStop) sda_o <= 1'b1;
          else if (starting) sda_o <= 1'b0;
          else if (!acknowledge_bit) data_o <= {data_o[6:0], sda_i};
          else if (state_q != StRead) refused_q <= sda_i;
        end
        default: begin
          scl_o <= state_q == StStop;
          bit_q <= (state_q == StStop || starting || acknowledge_bit) ? '0 : bit_q + 4'd1;
          if (state_q == StStop) begin
            block_q <= block_q + 8'd1;
            if (refused_q || block_q == last_block_q) state_q <= StDone;
            else state_q <= (block_q == '0) ? StStartWrite : StStartSegment;
          end else if (acknowledge_bit && state_q == StRead) begin
            valid_o <= 1'b1;
            index_q <= index_q + 7'd1;
            if (block_q == '0 && index_q == ExtensionCount) last_block_q <= data_o;
            if (&index_q) state_q <= StStop;
          end else if (starting || acknowledge_bit) begin
            unique case (refused_q ? StRead : state_q)
              StStartSegment:   state_q <= StSegmentAddress;
              StSegmentAddress: state_q <= StSegment;
              StSegment:        state_q <= StStartWrite;
              StStartWrite:     state_q <= StWriteAddress;
              StWriteAddress:   state_q <= StOffset;
              StOffset:         state_q <= StStartRead;
              StStartRead:      state_q <= StReadAddress;
              StReadAddress:    state_q <= StRead;
              default:          state_q <= StStop;
            endcase
          end
        end
      endcase
    end
  end

endmodule
