# The kinds of transmitter that a port map can describe, and port maps that must be refused.
cmake_minimum_required(VERSION 3.25)
project(designs CXX)
find_package(panelsim REQUIRED)

set(ddr_ports pixel_clock=clk_pix_i ddr_clock=clk_ddr_i reset=rst_i de=de_i hsync=hs_i vsync=vs_i rgb=rgb_i
              lanes=d0_o,d1_o,d2_o,!d3_no)
set(ddr TOP ddr_tx SOURCES ddr_tx.sv PORTS ${ddr_ports})
panelsim_add_simulator(ddr ${ddr} clock_lane=clk_o)
panelsim_add_simulator(ddr_late_clock ${ddr} clock_lane=clk_pix_o)

panelsim_add_simulator(dual_words TOP dual_words_tx SOURCES dual_words_tx.sv MSB_FIRST PIXEL_LATENCY 1
  PORTS pixel_clock=clk_i reset=!rst_ni pixel_read=read_o rgb=pair_i[17:0] rgb2=pair_i[35:18] words=words_o
  PARAMETERS Width=32 MODE "80 32 36 40 48 8 9 10 12")

set(fixed TOP fixed_tx SOURCES fixed_tx.sv PORTS bit_clock=clk_i clock_lane=wires_o[3] lanes=wires_o[2:0]
          MODE "65 16 18 20 24 4 5 6 8")
panelsim_add_simulator(fixed ${fixed} TIE finish_i=0)
panelsim_add_simulator(finishing ${fixed} TIE finish_i=1)

panelsim_add_simulator(wide_edp TOP wide_edp_tx SOURCES wide_edp_tx.sv
  VERILATOR_ARGS -y ${RTL}/edp -y ${RTL}/video -y ${RTL}/common
  PORTS pixel_clock=clk_pix_i link_clock=clk_link_i reset=!rst_ni symbols=lanes_o x=x_o y=y_o rgb=rgb_i
        training_pattern=training_pattern_i lane_count=lane_count_i enhanced_framing=enhanced_framing_i
        video_enable=video_enable_i video_active=video_active_o
        h_active=h_active_i h_blank=h_blank_i v_active=v_active_i v_blank=v_blank_i)

function(add_bad_map name)
  panelsim_add_simulator(${name} ${ARGN})
  set_target_properties(${name} PROPERTIES EXCLUDE_FROM_ALL ON)
endfunction()
add_bad_map(no_such_port ${ddr} clock_lane=clock_o)
add_bad_map(wrong_direction ${ddr} clock_lane=rst_i)
add_bad_map(wrong_width ${ddr} clock_lane=clk_o,d0_o,d1_o)
add_bad_map(no_such_bit ${ddr} clock_lane=clk_o[1])
add_bad_map(driven_twice ${ddr} clock_lane=clk_o TIE rgb_i[3]=0)
add_bad_map(open_input ${fixed})
add_bad_map(large_tie ${fixed} TIE finish_i=2)
add_bad_map(no_such_parameter ${fixed} TIE finish_i=0 PARAMETERS Depth=1)
