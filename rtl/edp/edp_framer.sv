// Makes the part of each word that all lanes share: training, headers, fill, and the ends of packets.
// Slots for pixels or for a packet's body are left zero. Latency is three clocks.
//
// Video begins with the header that ends a line of vertical blanking. The MSA follows the first header
// of each blanking, where it has a whole line to itself. The secondary-data packets (SDPs) follow the
// MSA. Each starts at slot 0.
`include "edp_pkg.svh"

module edp_framer (
  input  logic             clk_link_i,

  input  logic [1:0]       lanes_log2_i,
  input  logic             enhanced_framing_i,
  input  logic [15:0]      sr_interval_i,
  input  logic [19:0]      mvid_i,
  input  logic [23:0]      mvid_override_i,
  input  logic             scramble_i,
  input  logic             assr_i,
  input  logic [1:0]       sdp_enable_i,

  // See edp_training_pattern; halt_i is also the reset
  input  logic             halt_i,
  input  logic [31:0]      training_bytes_i,
  input  logic [3:0]       training_k_i,
  input  logic             training_scrambled_i,
  input  logic             training_negative_i,

  // See edp_line_pacer
  input  logic             video_wanted_i,
  input  edp_pkg::layout_t layout_i,
  input  edp_pkg::marks_t  marks_i,
  input  logic [1:0]       sdp_room_i,

  output logic [31:0]      bytes_o,
  output logic [3:0]       k_o,
  output logic             negative_o,
  output edp_pkg::layout_t layout_o,        // of the pixels that are sent

  // See edp_scrambler
  output logic [3:0]       restart_o,
  output logic             scramble_o,
  output logic             assr_o,

  // See edp_sdp_coder
  output logic             sdp_take_o,
  output logic             sdp_code_o,

  // See edp_packet_share
  output edp_pkg::body_e   body_o,
  output logic [3:0]       body_step_o,
  output logic [23:0]      msa_mvid_o,

  // After one clock
  output logic             video_active_o,
  output logic [2:0]       phase_o
);

  localparam logic [7:0] Bs = 8'hbc;
  localparam logic [7:0] Be = 8'hfb;
  localparam logic [7:0] Fs = 8'hfe;
  localparam logic [7:0] Fe = 8'hf7;
  localparam logic [7:0] Ss = 8'h5c;
  localparam logic [7:0] Se = 8'hfd;
  localparam logic [7:0] Sr = 8'h1c;
  localparam logic [7:0] Bf = 8'h7c;

  localparam logic [7:0] IdleVbid = 8'h09;

  // waves/filters/framer.txt has these names.
  typedef enum logic [2:0] {Free, Marker, Header, Msa, Sdp} phase_e;

  // First clock: which word of a header or a packet this is

  phase_e           phase_d, phase_q;
  logic [3:0]       step_d, step_q, left_d, left_q;  // words of the phase before this one, and from this one on
  logic [10:0]      idle_q;  // clocks since the last marker; an idle one is due as this wraps
  logic [1:0]       slot_q, sdps_due_q;
  logic [7:0]       vbid_q;
  logic [23:0]      mvid_q;
  logic             video, start, last, idle_due_q, msa_due_q, halted_q, shown1_q;
  edp_pkg::layout_t layout1_q;
  edp_pkg::marks_t  marks1_q;

  assign video = marks_i.close && video_wanted_i && (video_active_o || (!marks_i.active && phase_q == Free));
  assign start = video || (video_active_o ? marks_i.close : idle_due_q);
  assign last  = left_q == 4'd1;

  always_comb begin
    phase_d = phase_q;
    step_d  = '0;
    left_d  = left_q;
    if (phase_q == Marker) begin
      phase_d = Header;
      left_d  = edp_pkg::header_words(lanes_log2_i);
    end else if (phase_q != Free) begin
      if (!last) begin
        step_d = step_q + 4'd1;
        left_d = left_q - 4'd1;
      end else if (phase_q == Header) begin
        phase_d = msa_due_q ? Msa : Free;
        left_d  = edp_pkg::msa_words(lanes_log2_i);
      end else begin
        phase_d = (sdps_due_q != '0) ? Sdp : Free;
        left_d  = edp_pkg::sdp_words(lanes_log2_i);
      end
    end
    if (start)  phase_d = Marker;
    if (halt_i) phase_d = Free;
  end

  always_ff @(posedge clk_link_i) begin
    phase_q    <= phase_d;
    step_q     <= step_d;
    left_q     <= left_d;
    halted_q   <= halt_i;
    shown1_q   <= video_active_o && marks_i.active && !halt_i;
    layout1_q  <= layout_i;
    marks1_q   <= marks_i;
    idle_due_q <= idle_q == '1;
    idle_q     <= idle_q + 11'd1;

    sdp_take_o <= phase_q == Marker && msa_due_q;
    sdp_code_o <= 1'b0;
    if (sdp_take_o) begin
      sdp_code_o <= !(sdp_enable_i[0] && sdp_room_i[0]);  // passes over the first
      sdps_due_q <= sdp_enable_i & sdp_room_i;
    end else if (phase_q == Sdp && step_q == '0) begin
      sdp_code_o <= 1'b1;
      sdps_due_q <= sdps_due_q[0] ? {sdps_due_q[1], 1'b0} : '0;
    end

    if (start) begin
      if (video || video_active_o) slot_q <= marks_i.close_slot;
      vbid_q         <= video ? {7'd0, marks_i.vblank} : IdleVbid;
      mvid_q         <= !video ? '0 : (mvid_override_i != '0) ? mvid_override_i : 24'(mvid_i);
      msa_due_q      <= video && marks_i.vblank && (marks_i.active || !vbid_q[0] || !video_active_o);
      video_active_o <= video;
      idle_q         <= 11'd1;
      idle_due_q     <= 1'b0;
    end

    if (halt_i) begin
      slot_q         <= '0;
      idle_q         <= '0;
      idle_due_q     <= 1'b1;
      video_active_o <= 1'b0;
    end
  end

  // Second clock: that word, as if the marker were at slot 0

  logic [31:0]      bytes2_q, fill2_q;
  logic [3:0]       k2_q, fill_k2_q, restart2_q, step2_q;
  logic [1:0]       shift2_q;
  logic [15:0]      markers_q;  // since the last SR, counted from 1
  logic             reset_due_q, scramble2_q, assr2_q, negative2_q;
  edp_pkg::body_e   body2_q;
  edp_pkg::layout_t layout2_q;

  always_ff @(posedge clk_link_i) begin : overhead
    logic [7:0]  marker;
    logic [23:0] first, second, others;  // the copies of {VB-ID, Mvid, Maud} that a lane has
    bytes2_q    <= '0;
    k2_q        <= '0;
    restart2_q  <= '0;
    shift2_q    <= slot_q;
    step2_q     <= step_q;
    body2_q     <= edp_pkg::NoBody;
    scramble2_q <= scramble_i;
    assr2_q     <= assr_i;
    negative2_q <= 1'b0;

    if (halted_q) begin
      bytes2_q    <= training_bytes_i;
      k2_q        <= training_k_i;
      restart2_q  <= {3'd0, training_negative_i};
      negative2_q <= training_negative_i;
      scramble2_q <= training_scrambled_i;
      assr2_q     <= 1'b0;  // TPS4 is known to work with the usual seed only
      markers_q   <= 16'd1;
      reset_due_q <= 1'b1;
    end else if (phase_q != Free) begin
      marker = reset_due_q ? Sr : Bs;
      first  = {vbid_q, mvid_q[7:0], 8'd0};
      second = lanes_log2_i[1] ? '0 : first;
      others = (lanes_log2_i != '0) ? '0 : first;

      if (phase_q == Marker) begin
        bytes2_q    <= enhanced_framing_i ? {marker, Bf, Bf, marker} : {marker, first};
        k2_q        <= enhanced_framing_i ? 4'b1111 : 4'b1000;
        restart2_q  <= !reset_due_q ? '0 : enhanced_framing_i ? 4'b0001 : 4'b1000;
        reset_due_q <= markers_q == sr_interval_i;
        markers_q   <= (markers_q == sr_interval_i) ? 16'd1 : markers_q + 16'd1;
      end else if (phase_q == Header) begin
        case (step_q[1:0])
          2'd0:    bytes2_q <= enhanced_framing_i ? {first, second[23:16]} : {second, others[23:16]};
          2'd1:    bytes2_q <= {enhanced_framing_i ? second[15:0] : others[15:0], others[23:8]};
          2'd2:    bytes2_q <= enhanced_framing_i ? {8'd0, others} : '0;
          default: ;
        endcase
      end else if (phase_q == Sdp) begin
        body2_q  <= edp_pkg::SdpBody;
        shift2_q <= '0;
        if (step_q == '0) begin
          bytes2_q <= {Ss, 24'd0};
          k2_q     <= 4'b1000;
        end else if (last) begin
          bytes2_q <= {8'd0, Se, 16'd0};
          k2_q     <= 4'b0100;
        end
      end else begin
        body2_q  <= edp_pkg::MsaBody;
        shift2_q <= '0;
        if (step_q == '0) begin
          bytes2_q   <= {Ss, Ss, 16'd0};
          k2_q       <= 4'b1100;
          msa_mvid_o <= mvid_q;
        end else if (last) begin
          bytes2_q <= {Se, 24'd0};
          k2_q     <= 4'b1000;
          shift2_q <= lanes_log2_i[1] ? 2'd3 : lanes_log2_i[0] ? 2'd0 : 2'd2;
        end
      end
    end
  end

  always_ff @(posedge clk_link_i) begin : fill
    logic [3:0] ends;
    layout2_q <= shown1_q ? layout1_q : '0;
    fill2_q   <= '0;
    fill_k2_q <= '0;
    if (shown1_q && (marks1_q.fill_start != '0 || marks1_q.fill_end || marks1_q.open)) begin
      ends = (marks1_q.fill_end || marks1_q.open) ? 4'b1000 >> marks1_q.end_slot : '0;
      fill_k2_q <= marks1_q.fill_start | ends;
      fill2_q   <= (edp_pkg::flagged_slots(marks1_q.fill_start) & {4{Fs}}) |
                   (edp_pkg::flagged_slots(ends) & (marks1_q.open ? {4{Be}} : {4{Fe}}));
    end
  end

  logic unused_marks;

  assign unused_marks = ^{marks1_q.close, marks1_q.close_slot, marks1_q.active, marks1_q.vblank};

  // Third clock: moved to the marker's slot. What spills over goes into the next word.

  logic [31:0] spill_q;
  logic [3:0]  k_spill_q, restart_spill_q;

  always_ff @(posedge clk_link_i) begin : place
    logic [63:0] bytes;
    logic [7:0]  k, restart;
    bytes   = {bytes2_q, 32'd0} >> {shift2_q, 3'd0};
    k       = {k2_q, 4'd0} >> shift2_q;
    restart = {restart2_q, 4'd0} >> shift2_q;

    bytes_o         <= bytes[63:32] | spill_q | fill2_q;
    k_o             <= k[7:4] | k_spill_q | fill_k2_q;
    restart_o       <= restart[7:4] | restart_spill_q;
    spill_q         <= halted_q ? '0 : bytes[31:0];
    k_spill_q       <= halted_q ? '0 : k[3:0];
    restart_spill_q <= restart[3:0];

    scramble_o  <= scramble2_q;
    assr_o      <= assr2_q;
    negative_o  <= negative2_q;
    layout_o    <= layout2_q;
    body_o      <= body2_q;
    body_step_o <= step2_q;
  end

  assign phase_o = phase_q;

`ifndef SYNTHESIS
  PixelsNeverMeetPacket_A: assert property (@(posedge clk_link_i)
      !halt_i && body_o != edp_pkg::NoBody |-> layout_o.count == '0);
  FillNeverMeetsHeader_A: assert property (@(posedge clk_link_i) !halt_i |-> (fill_k2_q & k_spill_q) == '0);
  PacketsAreWhole_A: assert property (@(posedge clk_link_i)
      !halt_i && (phase_q == Msa || phase_q == Sdp) && start |-> last && sdps_due_q == '0);
`endif

endmodule
