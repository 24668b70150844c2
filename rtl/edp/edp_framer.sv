// Chooses each symbol of the stream: training, idle pattern, headers, MSA, pixels and fill.
//
// Latency is one clock. Video begins with the header that ends a line of vertical blanking. The MSA
// follows the first header of each blanking, where it has a whole line to itself.
module edp_framer (
  input  logic        clk_link_i,

  input  logic [1:0]  lanes_log2_i,
  input  logic        enhanced_framing_i,
  input  logic [15:0] sr_interval_i,
  input  logic [19:0] mvid_i,
  input  logic [23:0] mvid_override_i,

  // See edp_training_pattern; halt_i is also the reset
  input  logic        halt_i,
  input  logic [7:0]  training_byte_i,
  input  logic        training_k_i,
  input  logic        training_negative_i,

  // See edp_line_pacer
  input  logic        video_wanted_i,
  output logic        free_o,           // no header or MSA is under way
  input  logic        open_i,
  input  logic        data_i,
  input  logic        fill_start_i,
  input  logic        fill_end_i,
  input  logic        close_i,
  input  logic        active_i,
  input  logic        vblank_i,
  input  logic [31:0] pixel_bytes_i,

  // See edp_msa
  output logic [23:0] mvid_o,           // held from one header to the next
  output logic        msa_fetch_o,
  output logic [5:0]  msa_step_o,
  input  logic [31:0] msa_bytes_i,

  output logic [31:0] bytes_o,          // lane n in bits [8n+7:8n]
  output logic        k_o,
  output logic        training_o,
  output logic        negative_o,
  output logic        video_active_o,
  output logic [1:0]  phase_o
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

  localparam logic [1:0] Free   = 2'd0;
  localparam logic [1:0] Marker = 2'd1;  // the last three symbols of an enhanced marker
  localparam logic [1:0] Header = 2'd2;
  localparam logic [1:0] Msa    = 2'd3;

  logic [1:0]  phase_q;
  logic [5:0]  step_q;     // in a header, {copy, byte}
  logic [12:0] idle_q;     // clocks since the last idle marker, which repeats as this wraps
  logic [15:0] markers_q;  // since the last SR
  logic [7:0]  marker_q, vbid_q;
  logic        msa_due_q;

  always_ff @(posedge clk_link_i) begin
    bytes_o    <= '0;
    k_o        <= 1'b0;
    training_o <= 1'b0;
    negative_o <= 1'b0;

    if (phase_q != Free) begin : overhead
      logic [1:0] phase;
      logic [5:0] step;
      phase = phase_q;
      step  = step_q + 6'd1;

      if (phase_q == Marker) begin
        {k_o, bytes_o} <= {1'b1, {4{step_q[1] ? marker_q : Bf}}};
        if (step_q[1]) phase = Header;
      end else if (phase_q == Header) begin
        if (step_q[1:0] == 2'd0)                      bytes_o <= {4{vbid_q}};
        else if (step_q[1:0] == 2'd1)                 bytes_o <= {4{mvid_o[7:0]}};
        else if (step_q[3:2] != 2'd3 >> lanes_log2_i) step = step_q + 6'd2;  // Maud is zero
        else                                          phase = msa_due_q ? Msa : Free;
      end else if (step_q < 6'd2) begin
        {k_o, bytes_o} <= {1'b1, {4{Ss}}};
      end else if (step_q != (6'd36 >> lanes_log2_i) + 6'd2) begin
        bytes_o <= msa_bytes_i;
      end else begin
        {k_o, bytes_o} <= {1'b1, {4{Se}}};
        phase = Free;
      end

      step_q  <= (phase == phase_q) ? step : '0;
      phase_q <= phase;
      idle_q  <= idle_q + 13'd1;
    end else if (video_active_o && !close_i) begin
      if (active_i) begin
        if (data_i)            bytes_o <= pixel_bytes_i;
        else if (fill_start_i) {k_o, bytes_o} <= {1'b1, {4{Fs}}};
        else if (fill_end_i)   {k_o, bytes_o} <= {1'b1, {4{Fe}}};
        else if (open_i)       {k_o, bytes_o} <= {1'b1, {4{Be}}};
      end
    end else begin : start_header
      logic       video, msa_due;
      logic [7:0] marker;
      video   = close_i && video_wanted_i && (video_active_o || !active_i);
      msa_due = video && vblank_i && (active_i || !vbid_q[0] || !video_active_o);
      marker  = (markers_q == '0) ? Sr : Bs;

      if (video || video_active_o || idle_q == '0) begin
        {k_o, bytes_o} <= {1'b1, {4{marker}}};
        phase_q        <= enhanced_framing_i ? Marker : Header;
        marker_q       <= marker;
        markers_q      <= (markers_q + 16'd1 == sr_interval_i) ? '0 : markers_q + 16'd1;
        vbid_q         <= video ? {7'd0, vblank_i} : IdleVbid;
        mvid_o         <= !video ? '0 : (mvid_override_i != '0) ? mvid_override_i : 24'(mvid_i);
        msa_due_q      <= msa_due;
        video_active_o <= video;
        idle_q         <= 13'd1;
      end else begin
        idle_q <= idle_q + 13'd1;
      end
    end

    if (halt_i) begin
      {k_o, bytes_o} <= {training_k_i, {4{training_byte_i}}};
      training_o     <= 1'b1;
      negative_o     <= training_negative_i;
      phase_q        <= Free;
      step_q         <= '0;
      idle_q         <= '0;
      markers_q      <= '0;
      video_active_o <= 1'b0;
    end
  end

  assign phase_o     = phase_q;
  assign free_o      = phase_q == Free;
  assign msa_fetch_o = phase_q == Msa;
  assign msa_step_o  = step_q - 6'd1;  // two SS come first, and the fetch takes a clock

`ifndef SYNTHESIS
  always_ff @(posedge clk_link_i) begin
    if (!halt_i && video_active_o && active_i) begin
      PixelsNeverMeetHeader_A: assert (free_o || !data_i);
    end
  end
`endif

endmodule
