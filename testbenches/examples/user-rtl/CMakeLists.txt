# A simulator around a transmitter of your own:
#   cmake -B build && cmake --build build
#   build/tiny_sim run --panel b116xw03
cmake_minimum_required(VERSION 3.25)
project(tiny_sim CXX)

set(PANELSIM_GIT_URL "" CACHE STRING "Fetch panelsim from here, in place of an installed one")
if(PANELSIM_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(panelsim GIT_REPOSITORY ${PANELSIM_GIT_URL} GIT_TAG origin/HEAD)
  FetchContent_MakeAvailable(panelsim)
else()
  find_package(panelsim 0.1 REQUIRED)
endif()

panelsim_add_simulator(tiny_sim
  TOP tiny_lvds_tx
  SOURCES tiny_lvds_tx.sv
  PORTS
    pixel_clock=clk_pix_i  bit_clock=clk_bit_i  reset=!rst_ni
    h_active=width_i  h_total-1=last_x_i  v_active=height_i  v_total-1=last_y_i
    x=x_o  y=y_o  rgb=red_i,green_i,blue_i
    clock_lane=lvds_clk_o  lanes=lvds_data_o
  TIE blank_i=0)
