// Brings a link up and keeps it up: the order of capabilities, EDID, training, fallback, sleep and interrupts.
//
// Most states make one AUX request and move on when it is acknowledged. The lanes take a pattern or a
// level before the write that announces it, and keep the pattern until the write that ends training.
// They are off whenever the link is being configured.
`include "edp_aux_pkg.svh"

module edp_link_trainer #(
  parameter int unsigned ClocksPerUs = 16
) (
  input  logic         clk_aux_i,
  input  logic         rst_ni,

  input  logic         plugged_i,
  input  logic         irq_i,

  // See edp_link_control
  input  logic         enable_i,
  input  logic         manual_i,
  input  logic         sleep_i,
  input  logic         park_i,
  input  logic         unpark_untrained_i,
  input  logic [15:0]  max_rate_i,
  input  logic [2:0]   max_lanes_i,
  input  logic [15:0]  force_rate_i,
  input  logic [2:0]   force_lanes_i,
  input  logic         want_tps3_i,
  input  logic         want_tps4_i,
  input  logic         want_assr_i,
  input  logic         want_enhanced_framing_i,
  input  logic         want_fast_training_i,
  input  logic         want_downspread_i,
  input  logic         want_ignore_msa_i,
  input  logic         assume_assr_i,
  input  logic         assume_enhanced_framing_i,
  input  logic         assume_fast_training_i,
  input  logic [13:0]  fast_training_us_i,
  output logic         edid_valid_o,
  output logic [7:0]   edid_data_o,
  output logic         mode_request_o,
  input  logic         mode_valid_i,
  input  logic [31:0]  payload_kbps_i,

  // See edp_aux_master
  output logic         aux_lent_o,  // it makes no request in this clock, and has done with the last reply
  output logic         aux_start_o,
  output logic         aux_cancel_o,
  output logic [3:0]   aux_command_o,
  output logic [19:0]  aux_address_o,
  output logic         aux_address_only_o,
  output logic [3:0]   aux_length_o,
  output logic [4:0]   aux_count_o,
  output logic [39:0]  aux_data_o,
  input  logic         aux_busy_i,
  input  logic         aux_done_i,
  input  logic [2:0]   aux_result_i,
  input  logic [4:0]   aux_reply_count_i,
  input  logic [127:0] aux_reply_data_i,

  // The link
  output logic         phy_enable_o,
  output logic [15:0]  rate_o,
  output logic [2:0]   lane_count_o,
  output logic [2:0]   training_pattern_o,
  output logic [7:0]   swing_o,
  output logic [7:0]   pre_emphasis_o,
  output logic         assr_o,
  output logic         enhanced_framing_o,
  output logic         downspread_o,
  output logic         ignore_msa_o,

  output logic         link_up_o,
  output logic         failed_o,
  output logic [2:0]   failure_o,
  output logic [5:0]   state_o,
  output logic         idle_o
);

  // The simulator's C++ codes, and the waveform's labels, are made from these two.
  typedef enum logic [5:0] {
    Off            = 6'd0,   // off
    WaitHpd        = 6'd1,   // wait for HPD
    ReadCaps       = 6'd2,   // read capabilities
    ReadEdpRev     = 6'd3,   // read eDP revision
    ReadRates      = 6'd4,   // read rates
    ReadEdid       = 6'd5,   // read EDID
    WaitMode       = 6'd6,   // wait for mode
    PowerUp        = 6'd7,   // power up
    WaitWake       = 6'd8,   // wait for wake
    Select         = 6'd9,   // select link
    WriteSpread    = 6'd10,  // write spread
    WriteAssr      = 6'd11,  // write ASSR
    WriteLink      = 6'd12,  // write link
    WriteRateIndex = 6'd13,  // write rate index
    CrStart        = 6'd14,  // CR start
    CrWait         = 6'd15,  // CR wait
    CrRead         = 6'd16,  // CR read
    CrAdjust       = 6'd17,  // CR adjust
    EqStart        = 6'd18,  // EQ start
    EqWait         = 6'd19,  // EQ wait
    EqRead         = 6'd20,  // EQ read
    EqAdjust       = 6'd21,  // EQ adjust
    Finish         = 6'd22,  // end training
    Up             = 6'd23,  // link up
    IrqRead        = 6'd24,  // IRQ read
    Abandon        = 6'd25,  // abandon
    Fallback       = 6'd26,  // fall back
    Failed         = 6'd27,  // failed
    PowerDown      = 6'd28,  // power down
    Asleep         = 6'd29,  // asleep
    ReadExtended   = 6'd30,  // read extended capabilities
    Manual         = 6'd31,  // manual
    FastCr         = 6'd32,  // fast CR
    FastEq         = 6'd33,  // fast EQ
    FastRead       = 6'd34,  // fast read
    Parked         = 6'd35,  // parked
    Unpark         = 6'd36   // unpark
  } state_e;

  // A native read that comes back short four times counts as a NACK.
  typedef enum logic [2:0] {
    NoFailure   = 3'd0,
    FailTimeout = 3'd1,
    FailDefer   = 3'd2,
    FailNack    = 3'd3,
    FailCr      = 3'd4,
    FailEq      = 3'd5
  } failure_e;

  state_e      state_d, state_q;
  failure_e    failure_d, failure_q;
  logic [19:0] timer_d, timer_q;
  logic [6:0]  tries_d, tries_q;
  logic [2:0]  same_tries_d, same_tries_q;  // with an unchanged request
  logic [2:0]  pattern_d, pattern_q;
  logic [1:0]  edid_repeats_d, edid_repeats_q;
  logic        phy_enable_d, phy_enable_q, irq_d, irq_q;
  logic        known_d, known_q;            // the rate, lanes and levels are those of a training that passed

  logic stop, request, acked, i2c_nacked, refused;
  assign stop = !enable_i || manual_i || (!plugged_i && state_q > WaitHpd);

  edp_link_request u_request (
    .stop_i       (stop),
    .request_i    (request),
    .command_i    (aux_command_o),
    .length_i     (aux_length_o),
    .acked_o      (acked),
    .i2c_nacked_o (i2c_nacked),
    .refused_o    (refused),
    .*
  );

  logic [7:0]   sink_rate_code;
  logic [4:0]   sink_lanes;
  logic [127:0] rate_table;
  logic [2:0]   interval, eq_pattern, fast_eq_pattern;
  logic         dpcd14, has_assr, has_edp_registers, has_extended, fast_training;

  edp_link_caps u_caps (
    .clear_i             (!rst_ni || stop),
    .take_base_i         (acked && state_q == ReadCaps),
    .take_extended_i     (acked && state_q == ReadExtended),
    .take_rates_i        (acked && state_q == ReadRates),
    .data_i              (aux_reply_data_i),
    .dpcd14_o            (dpcd14),
    .rate_code_o         (sink_rate_code),
    .lanes_o             (sink_lanes),
    .rate_table_o        (rate_table),
    .interval_o          (interval),
    .has_assr_o          (has_assr),
    .has_edp_registers_o (has_edp_registers),
    .has_extended_o      (has_extended),
    .eq_pattern_o        (eq_pattern),
    .fast_eq_pattern_o   (fast_eq_pattern),
    .fast_training_o     (fast_training),
    .*
  );

  logic       edid_done, edid_sound, edid_request, edid_address_only;
  logic [3:0] edid_command, edid_length;
  logic [6:0] edid_address;
  logic [7:0] edid_write;

  edp_edid_reader u_edid (
    .run_i          (state_q == ReadEdid),
    .done_o         (edid_done),
    .sound_o        (edid_sound),
    .request_o      (edid_request),
    .command_o      (edid_command),
    .address_o      (edid_address),
    .address_only_o (edid_address_only),
    .length_o       (edid_length),
    .data_o         (edid_write),
    .ack_i          (acked),
    .i2c_nack_i     (i2c_nacked),
    .reply_count_i  (aux_reply_count_i),
    .reply_data_i   (aux_reply_data_i),
    .*
  );

  logic       found, in_table;
  logic [2:0] rate_index;
  logic [7:0] rate_code;

  edp_link_select u_select (
    .sink_rate_code_i (sink_rate_code),
    .sink_lanes_i     (sink_lanes),
    .rate_table_i     (rate_table),
    .downspread_i     (downspread_o),
    .first_i          (state_q == Select),
    .next_i           (state_q == Abandon && acked && failure_q >= FailCr),
    .found_o          (found),
    .in_table_o       (in_table),
    .rate_index_o     (rate_index),
    .rate_code_o      (rate_code),
    .*
  );

  // Training reads from 202 and an interrupt from 200.
  logic [16:0] status;  // {lanes aligned, 203, 202}
  logic [31:0] lane_set;
  logic        recovered, equalised, trained, same_request, max_swing, cr_again, eq_again;

  assign status   = (state_q == IrqRead) ? aux_reply_data_i[32:16] : aux_reply_data_i[16:0];
  assign trained  = equalised && status[16];
  assign cr_again = !recovered && !max_swing && same_tries_q != 3'd5 && tries_q != (dpcd14 ? 7'd10 : 7'd80);
  assign eq_again = !trained && recovered && tries_q != 7'd5;

  edp_lane_levels u_levels (
    .lane_count_i   (lane_count_o),
    .clear_i        (!phy_enable_q && !known_q),
    .adjust_i       (acked && ((state_q == CrRead && cr_again) || (state_q == EqRead && eq_again))),
    .status_i       (status[15:0]),
    .request_i      (aux_reply_data_i[47:32]),
    .recovered_o    (recovered),
    .equalised_o    (equalised),
    .same_request_o (same_request),
    .max_swing_o    (max_swing),
    .lane_set_o     (lane_set),
    .*
  );

  // {command, address, length - 1, data}
  function automatic logic [67:0] read(input logic [19:0] address, input logic [4:0] bytes);
    read = {edp_aux_pkg::NativeRead, address, 4'(bytes - 5'd1), 40'd0};
  endfunction

  function automatic logic [67:0] write(input logic [19:0] address, input logic [2:0] bytes,
                                        input logic [39:0] data);
    write = {edp_aux_pkg::NativeWrite, address, 4'(bytes) - 4'd1, data};
  endfunction

  logic [67:0] message;
  logic [7:0]  lane_byte, pattern_byte;
  assign lane_byte = {enhanced_framing_o, 4'd0, lane_count_o};
  // TPS4 alone is scrambled.
  assign pattern_byte = (pattern_q == 3'd4) ? 8'h07 : {5'b00100, pattern_q};

  always_comb begin
    request = 1'b1;
    case (state_q)
      ReadCaps:                 message = read(20'h000, 5'd16);
      ReadExtended:             message = read(20'h2200, 5'd15);
      ReadEdpRev:               message = read(20'h700, 5'd1);
      ReadRates:                message = read(20'h010, 5'd16);
      CrRead, EqRead, FastRead: message = read(20'h202, 5'd6);
      IrqRead:                  message = read(20'h200, 5'd6);
      PowerUp, Unpark:          message = write(20'h600, 3'd1, 40'h01);
      PowerDown:                message = write(20'h600, 3'd1, 40'h02);
      WriteSpread:              message = write(20'h107, 3'd2, {32'h01, ignore_msa_o, 2'd0, downspread_o, 4'd0});
      WriteAssr:                message = write(20'h10a, 3'd1, 40'(assr_o));
      WriteLink:                message = in_table ? write(20'h101, 3'd1, 40'(lane_byte))
                                                   : write(20'h100, 3'd2, {24'd0, lane_byte, rate_code});
      WriteRateIndex:           message = write(20'h115, 3'd1, 40'(rate_index));
      CrStart, EqStart:         message = write(20'h102, lane_count_o + 3'd1, {lane_set, pattern_byte});
      CrAdjust, EqAdjust:       message = write(20'h103, lane_count_o, 40'(lane_set));
      Finish, Abandon:          message = write(20'h102, 3'd1, 40'h00);
      default: begin
        request = state_q == ReadEdid && edid_request;
        message = {edid_command, 20'(edid_address), edid_length, 40'(edid_write)};
      end
    endcase
    // The capabilities reach their registers a clock after the reply, so these states may turn out needless.
    if (state_q == ReadExtended) request = has_extended;
    if (state_q == ReadEdpRev) request = has_edp_registers;
  end

  assign {aux_command_o, aux_address_o, aux_length_o, aux_data_o} = message;
  assign aux_address_only_o = state_q == ReadEdid && edid_address_only;
  assign aux_count_o        = aux_command_o[0] ? '0 : 5'(aux_length_o) + 5'd1;

  function automatic logic [19:0] clocks(input logic [13:0] us);
    clocks = 20'(us) * 20'(ClocksPerUs);
  endfunction

  logic [13:0] interval_us;
  assign interval_us = 14'(interval) * 14'd4000;

  always_comb begin
    state_d        = state_q;
    failure_d      = failure_q;
    timer_d        = (timer_q == '0) ? '0 : timer_q - 20'd1;
    tries_d        = tries_q;
    same_tries_d   = same_tries_q;
    pattern_d      = pattern_q;
    edid_repeats_d = edid_repeats_q;
    phy_enable_d   = phy_enable_q;
    known_d        = known_q;
    irq_d          = irq_q;

    case (state_q)
      Off:          state_d = WaitHpd;
      WaitHpd:      if (plugged_i) state_d = ReadCaps;
      ReadCaps:     if (acked) state_d = ReadExtended;
      ReadExtended: if (acked || !request) state_d = ReadEdpRev;
      ReadEdpRev:   if (acked || !request) state_d = (acked && aux_reply_data_i[7:0] >= 8'h03) ? ReadRates : ReadEdid;
      ReadRates:    if (acked) state_d = ReadEdid;

      // After the fourth bad reading, what to make of it is up to the host.
      ReadEdid: if (edid_done) begin
        edid_repeats_d = edid_repeats_q + 2'd1;
        state_d        = (edid_sound || &edid_repeats_q) ? WaitMode : ReadCaps;
      end

      WaitMode: if (mode_valid_i) state_d = PowerUp;

      PowerUp: if (acked) begin
        timer_d = clocks(14'd1000);
        state_d = WaitWake;
      end

      // A parked sink is awake all along, and needs no time.
      WaitWake, Unpark: if ((state_q == Unpark) ? acked : timer_q == '0) begin
        if (state_q == Unpark && unpark_untrained_i) begin
          phy_enable_d = 1'b1;
          state_d      = Up;
        end else if (known_q && fast_training) begin
          phy_enable_d = 1'b1;
          pattern_d    = 3'd1;
          timer_d      = clocks(fast_training_us_i);
          state_d      = FastCr;
        end else begin
          state_d = Select;
        end
      end

      FastCr: if (timer_q == '0) begin
        pattern_d = fast_eq_pattern;
        timer_d   = clocks(fast_training_us_i);
        state_d   = FastEq;
      end

      FastEq: if (timer_q == '0) begin
        pattern_d = '0;
        state_d   = FastRead;
      end

      Select: begin
        known_d = 1'b0;
        state_d = WriteSpread;
      end

      WriteSpread: if (acked) state_d = has_assr ? WriteAssr : WriteLink;
      WriteAssr:   if (acked) state_d = WriteLink;

      WriteLink, WriteRateIndex: if (acked) begin
        if (state_q == WriteLink && in_table) begin
          state_d = WriteRateIndex;
        end else begin
          phy_enable_d = 1'b1;
          pattern_d    = 3'd1;
          tries_d      = 7'd1;
          same_tries_d = 3'd1;
          state_d      = CrStart;
        end
      end

      CrStart, CrAdjust: if (acked) begin
        timer_d = clocks((dpcd14 || interval == '0) ? 14'd100 : interval_us);
        state_d = CrWait;
      end

      CrWait: if (timer_q == '0) state_d = CrRead;

      CrRead: if (acked) begin
        if (recovered) begin
          pattern_d = eq_pattern;
          tries_d   = 7'd1;
          state_d   = EqStart;
        end else if (cr_again) begin
          tries_d      = tries_q + 7'd1;
          same_tries_d = same_request ? same_tries_q + 3'd1 : 3'd1;
          state_d      = CrAdjust;
        end else begin
          failure_d = FailCr;
          state_d   = Abandon;
        end
      end

      EqStart, EqAdjust: if (acked) begin
        timer_d = clocks((interval == '0) ? 14'd400 : interval_us);
        state_d = EqWait;
      end

      EqWait: if (timer_q == '0) state_d = EqRead;

      EqRead: if (acked) begin
        if (trained) begin
          state_d = Finish;
        end else if (eq_again) begin
          tries_d = tries_q + 7'd1;
          state_d = EqAdjust;
        end else begin
          failure_d = FailEq;
          state_d   = Abandon;
        end
      end

      Finish: if (acked) begin
        pattern_d = '0;
        failure_d = NoFailure;
        known_d   = 1'b1;
        state_d   = Up;
      end

      Up: if (sleep_i || park_i || irq_q) begin
        irq_d        = 1'b0;
        state_d      = sleep_i ? PowerDown : irq_q ? IrqRead : Parked;
        phy_enable_d = state_d != Parked;
      end

      PowerDown: if (acked) begin
        phy_enable_d = 1'b0;
        state_d      = Asleep;
      end

      Asleep: if (!sleep_i) state_d = PowerUp;
      Parked: if (!park_i) state_d = Unpark;

      IrqRead, FastRead: if (acked) begin
        phy_enable_d = trained;
        state_d      = trained ? Up : Select;
      end

      Abandon: if (acked) begin
        phy_enable_d = 1'b0;
        pattern_d    = '0;
        state_d      = (failure_q >= FailCr) ? Fallback : Failed;
      end

      Fallback: state_d = found ? WriteSpread : Failed;
      default:  ;
    endcase

    // An interrupt during training is kept until the link is up.
    if (irq_i) irq_d = 1'b1;

    if (refused) begin
      if (state_q != Abandon) begin
        failure_d = (aux_result_i == edp_aux_pkg::Timeout) ? FailTimeout :
                    (aux_result_i == edp_aux_pkg::Deferred) ? FailDefer : FailNack;
      end
      if (pattern_q != '0 && state_q != Abandon) begin
        state_d = Abandon;
      end else begin
        state_d      = Failed;
        phy_enable_d = 1'b0;
        pattern_d    = '0;
      end
    end

    if (!rst_ni || stop) begin
      state_d        = Off;
      failure_d      = NoFailure;
      timer_d        = '0;
      pattern_d      = '0;
      edid_repeats_d = '0;
      phy_enable_d   = 1'b0;
      known_d        = 1'b0;
      irq_d          = 1'b0;
    end
  end

  always_ff @(posedge clk_aux_i) begin
    state_q        <= state_d;
    failure_q      <= failure_d;
    timer_q        <= timer_d;
    tries_q        <= tries_d;
    same_tries_q   <= same_tries_d;
    pattern_q      <= pattern_d;
    edid_repeats_q <= edid_repeats_d;
    phy_enable_q   <= phy_enable_d;
    known_q        <= known_d;
    irq_q          <= irq_d;
  end

  assign phy_enable_o       = phy_enable_q;
  assign training_pattern_o = pattern_q;
  assign failure_o          = failure_q;
  assign state_o            = manual_i ? Manual : state_q;
  assign mode_request_o     = state_q == WaitMode;
  assign link_up_o          = state_q == Up || state_q == IrqRead;
  assign failed_o           = state_q == Failed;
  assign aux_lent_o         = state_q == Off || state_q == Up || state_q == Asleep || state_q == Parked;
  assign idle_o             = stop ? state_q == Off :
                              (state_q == WaitHpd && !plugged_i) || (state_q == WaitMode && !mode_valid_i) ||
                              (state_q == Up && !irq_q && !sleep_i && !park_i) ||
                              (state_q == Asleep && sleep_i) || (state_q == Parked && park_i) || failed_o;

`ifndef SYNTHESIS
  always_ff @(posedge clk_aux_i) begin
    if (rst_ni) begin
      PatternNeedsPhy_A: assert (phy_enable_q || pattern_q == '0);
      UpMeansIdlePattern_A: assert (!link_up_o || (phy_enable_q && pattern_q == '0));
      UpOnlyAfterFullTraining_A: assert (!link_up_o || known_q);
      FailedMeansQuiet_A: assert (!failed_o || !phy_enable_q);
      LentMeansNoRequest_A: assert (!aux_lent_o || !request);
    end
  end
`endif

endmodule
