// Types that the modules of edp_packer share.
//
// A word is the four symbols that a lane sends in one link clock. Up to the encoder, slot 0 goes first
// and is the highest byte, or the highest of four flags.
`ifndef EDP_PKG_SVH
`define EDP_PKG_SVH

package edp_pkg;

  // Main stream attributes, in the order in which they are sent
  typedef struct packed {
    logic [15:0] h_total;
    logic [15:0] v_total;
    logic        h_sync_low;
    logic [14:0] h_sync_width;
    logic [15:0] h_start;
    logic [15:0] v_start;
    logic        v_sync_low;
    logic [14:0] v_sync_width;
    logic [15:0] width;
    logic [15:0] height;
    logic [7:0]  misc0;
    logic [7:0]  misc1;
  } msa_t;

  // A secondary-data packet without its parity, from HB0 and from DB0 in the highest bits
  typedef struct packed {
    logic [31:0]  header;
    logic [255:0] data;
  } sdp_t;

  // A fault: which of each packet's parity bytes is inverted, HB0's or that of DB0 to DB3
  typedef enum logic [1:0] {GoodParity, BadHeaderParity, BadDataParity} bad_parity_e;

  typedef enum logic [1:0] {NoBody, MsaBody, SdpBody} body_e;

  typedef enum logic [1:0] {Bpc6, Bpc8, Bpc10} depth_e;

  // Where a word's pixel bytes go: `head` of them from slot 0 on, and the rest after a gap.
  typedef struct packed {
    logic [2:0] count;
    logic [2:0] head;
    logic [1:0] gap;
  } layout_t;

  // The control symbols of a word, and the line that it belongs to
  typedef struct packed {
    logic [3:0] fill_start;  // a flag for each slot
    logic       fill_end;    // FE, at end_slot
    logic       open;        // BE, at end_slot
    logic [1:0] end_slot;
    logic       close;       // BS, at close_slot
    logic [1:0] close_slot;
    logic       active;      // the line has pixels
    logic       vblank;      // the header that ends it has the vertical blanking flag
  } marks_t;

  // For waveforms: the last thing that the pacer did in a word. waves/filters/pacer.txt has the names.
  typedef enum logic [2:0] {
    PaceWaiting, PaceOpen, PaceClose, PaceData, PaceFillStart, PaceFill, PaceFillEnd
  } pace_e;

  // Ones over the first bytes of a word
  function automatic logic [31:0] first_slots(input logic [2:0] count);
    first_slots = 32'(64'hffffffff_00000000 >> {count, 3'd0});
  endfunction

  // Ones over the bytes whose flag is set
  function automatic logic [31:0] flagged_slots(input logic [3:0] flags);
    flagged_slots = {{8{flags[3]}}, {8{flags[2]}}, {8{flags[1]}}, {8{flags[0]}}};
  endfunction

  // The words that follow the one in which a header begins, wherever in that word it does
  function automatic logic [3:0] header_words(input logic [1:0] lanes_log2);
    header_words = lanes_log2[1] ? 4'd2 : lanes_log2[0] ? 4'd3 : 4'd4;
  endfunction

  // SS, SS, 36 bytes over all lanes, and SE
  function automatic logic [3:0] msa_words(input logic [1:0] lanes_log2);
    msa_words = lanes_log2[1] ? 4'd3 : lanes_log2[0] ? 4'd6 : 4'd10;
  endfunction

  // SS, 48 bytes over all lanes, and SE
  function automatic logic [3:0] sdp_words(input logic [1:0] lanes_log2);
    sdp_words = lanes_log2[1] ? 4'd4 : lanes_log2[0] ? 4'd7 : 4'd13;
  endfunction

endpackage

`endif
