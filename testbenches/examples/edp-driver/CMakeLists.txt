# A driver in C that powers an eDP panel and trains its link.
#   cmake -B build && cmake --build build
#   build/driver_sim run --panel b156han07
#   build/driver_sim qualify
cmake_minimum_required(VERSION 3.25)
project(driver_sim C)

find_package(panelsim 0.1 REQUIRED)

panelsim_add_driver(driver_sim
  SOURCES edp_driver.c aux_channel.c backlight.c capabilities.c link.c self_refresh.c
  SWITCHES vdd vled pwm backlight)
