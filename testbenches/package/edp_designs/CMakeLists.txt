# The kinds of eDP transmitter that a port map can describe, and port maps that must be refused.
cmake_minimum_required(VERSION 3.25)
project(edp_designs CXX)
find_package(panelsim REQUIRED)

set(rtl ${panelsim_RTL_DIR})
set(library VERILATOR_ARGS -y ${rtl}/edp -y ${rtl}/video -y ${rtl}/common -y .)

# The project's own trainer, with faults that planted_fault.sv picks from.
file(READ ${rtl}/edp/edp_link_trainer.sv trainer)
function(plant right wrong)
  string(FIND "${trainer}" "${right}" found)
  if(found EQUAL -1)
    message(FATAL_ERROR "edp_link_trainer.sv no longer has: ${right}")
  endif()
  string(REPLACE "${right}" "${wrong}" trainer "${trainer}")
  set(trainer "${trainer}" PARENT_SCOPE)
endfunction()
plant("state_d, state_q;" "state_d, state_q; logic [3:0] fault; planted_fault u_fault (fault);")
plant("14'd100 :" "(fault == 1 ? 14'd90 : 14'd100) :")
plant("14'd400 :" "(fault == 2 ? 14'd390 : 14'd400) :")
plant("state_d = CrWait;" "state_d = fault == 3 ? EqStart : CrWait; if (fault == 3) pattern_d = 2;")
plant("state_d = Finish;" "state_d = fault == 4 ? Up : Finish; if (fault == 4) pattern_d = 0;")
plant("state_q == WriteLink && in_table" "state_q == WriteLink && in_table && fault != 5")
file(CONFIGURE OUTPUT edp_link_trainer.sv CONTENT "@trainer@" @ONLY)

set(board TOP board_edp SOURCES ${CMAKE_CURRENT_BINARY_DIR}/edp_link_trainer.sv transceiver.sv board_edp.sv ${library}
          STAND_IN transceiver MODE "50 32 40 48 64 8 9 10 12" LONGEST_WAIT 110ms
          CLOCKS clk_aux_i=16MHz clk_symbol_i=162MHz clk_pix_i=50MHz)
set(board_ports pixel_clock=clk_pix_i x=x_o y=y_o rgb=rgb_i hpd=hpd_i link_clock=board_edp.clk_word)
set(bytes bytes=transceiver.data[7:0]+transceiver.data[17:10] k_flags=transceiver.data[8]+transceiver.data[18])
panelsim_add_simulator(board_edp ${board}
  PORTS ${board_ports} aux=!aux_p_io,aux_n_io power_request=power_i vdd_enable=vdd_o
        ${bytes} force_disparity=transceiver.data[9]+transceiver.data[19] disparity=transceiver.positive[1:0]
        lanes_enable=!transceiver.idle swing=transceiver.amplitude[3:0]:3,6,9,13 pre_emphasis=transceiver.boost[1:0])

panelsim_add_simulator(one_wire_edp ${board} PARAMETERS OneWire=1
  PORTS ${board_ports} aux=!aux_p_io ${bytes} link_rate=1.62Gbps lane_count=2 swing=0 TIE power_i=1)

panelsim_add_simulator(raster_edp TOP raster_edp SOURCES raster_edp.sv ${library}
  PORTS pixel_clock=clk_pix_i link_clock=clk_link_i reset=!rst_ni symbols=lane_o de=de_i hsync=hs_i vsync=vs_i
        rgb=rgb_i tps1=tps_i[0] tps2=tps_i[1] tps3=tps_i[2] tps4=tps_i[3] video_enable=video_enable_i assr=assr_i
        bpc=bpc_i mvid=mvid_i nvid=nvid_i h_active=h_active_i h_total=h_total_i v_active=v_active_i v_total=v_total_i)

set(stream TOP stream_edp SOURCES stream_edp.sv ${library} MSB_FIRST MODE "50 32 40 48 64 8 9 10 12"
           CLOCKS clk_i=540MHz)
set(stream_ports pixel_clock=clk_pix_i reset=!rst_ni link_clock=clk_word_o symbols=lanes_o[39:0],lanes_o[79:40]
                 pixel_read=read_o pixel_restart=flush_o rgb=pair_i[23:0] rgb2=pair_i[47:24] video_enable=video_enable_i)
panelsim_add_simulator(stream_edp ${stream}
  PORTS ${stream_ports} link_rate=fast_i:-,0,1 lane_count=two_lanes_i:0,1 training_pattern=mode_i:1,2,3)

set(waiting TOP waiting_edp SOURCES waiting_edp.sv planted_fault.sv CLOCKS clk_i=24MHz LONGEST_WAIT 2s
            MODE "40.5 32 40 48 64 8 9 10 12 +hsync +vsync")
set(waiting_ports link_clock=clk_link_i link_rate=1.62Gbps bytes=bytes_o k_flags=k_o lanes_enable=lane_on_o hpd=hpd_i
                  aux_out=aux_p_o,!aux_n_o power_request=power_i vdd_enable=vdd_o vled_enable=vled_o
                  backlight_enable=backlight_o backlight_pwm=pwm_o)
panelsim_add_simulator(one_byte_edp ${waiting} PORTS ${waiting_ports} aux_in=aux_p_i,!aux_n_i TRACE step_q)
panelsim_add_simulator(four_bytes_edp ${waiting} PORTS ${waiting_ports} aux=aux_p_io,!aux_n_io
  TIE aux_p_i=0 aux_n_i=0 PARAMETERS Symbols=4 Pads=1 OffClocks=240000)

function(add_bad_map name)
  panelsim_add_simulator(${name} ${ARGN})
  set_target_properties(${name} PROPERTIES EXCLUDE_FROM_ALL ON)
endfunction()
add_bad_map(no_rate ${stream} PORTS ${stream_ports} training_pattern=mode_i TIE fast_i=0 two_lanes_i=1)
add_bad_map(no_codes ${stream} PORTS ${stream_ports} training_pattern=mode_i link_rate=fast_i TIE two_lanes_i=1)
add_bad_map(few_flags ${board} PORTS ${board_ports} aux=aux_p_io bytes=transceiver.data[15:0] k_flags=vdd_o TIE power_i=1)
