# Each simulated top level becomes a library, `panelsim_rtl_<top>`, and Verilator's runtime another.

set(verilator_include ${VERILATOR_ROOT}/include)
add_library(panelsim_verilated STATIC ${verilator_include}/verilated.cpp ${verilator_include}/verilated_threads.cpp)
target_include_directories(panelsim_verilated SYSTEM PUBLIC ${verilator_include} ${verilator_include}/vltstd)
target_link_libraries(panelsim_verilated PUBLIC Threads::Threads)
target_compile_options(panelsim_verilated PRIVATE -w $<$<CONFIG:Release>:-O1>)
# The models keep their own time, whether or not SystemC is in the same file.
target_compile_definitions(panelsim_verilated PUBLIC VL_TIME_CONTEXT)
if(PANELSIM_RTL_COVERAGE)
  target_sources(panelsim_verilated PRIVATE ${verilator_include}/verilated_cov.cpp)
  target_compile_definitions(panelsim_verilated PUBLIC VM_COVERAGE=1)
endif()

# USES names the folders whose modules the top level may use. With SYSTEMC it is an sc_module, `sc_<top>`.
function(panelsim_rtl_library top_file)
  cmake_parse_arguments(PARSE_ARGV 1 rtl SYSTEMC "" USES)
  cmake_path(GET top_file STEM top)
  set(rtl ${CMAKE_CURRENT_FUNCTION_LIST_DIR})
  set(arguments -O3 --x-assign fast --x-initial fast --output-split 0 ${rtl}/${top_file})
  if(PANELSIM_RTL_COVERAGE)
    # Splitting a block parts its counters from the local variables that decide its branches.
    list(APPEND arguments --coverage-line --assert -fno-split -fno-reorder)
  endif()
  if(rtl_SYSTEMC)
    set(top sc_${top})
    list(APPEND arguments --sc --prefix V${top})
  else()
    list(APPEND arguments --cc)
  endif()
  set(modules ${rtl}/${top_file})
  foreach(used IN LISTS rtl_USES)
    file(GLOB found CONFIGURE_DEPENDS ${rtl}/${used}/*.sv)
    list(APPEND modules ${found})
    list(APPEND arguments -y ${rtl}/${used})
  endforeach()

  set(folder ${CMAKE_CURRENT_BINARY_DIR}/${top})
  set(script ${panelsim_SOURCE_DIR}/scripts/cmake/verilate.cmake)
  add_custom_command(
    OUTPUT ${folder}/all.cpp
    BYPRODUCTS ${folder}/V${top}.h ${folder}/V${top}___024root.h
    COMMAND ${CMAKE_COMMAND} -Dverilator=${VERILATOR_BIN} -Dfolder=${folder} "-Darguments=${arguments}" -P ${script}
    DEPENDS ${modules} ${script}
    COMMENT "Verilating ${top}"
    VERBATIM)
  add_library(panelsim_rtl_${top} STATIC ${folder}/all.cpp)
  target_include_directories(panelsim_rtl_${top} SYSTEM PUBLIC $<BUILD_INTERFACE:${folder}>)
  target_link_libraries(panelsim_rtl_${top} PUBLIC panelsim_verilated)
  # Vectorised, Verilator's trigger flags are stored as bytes and loaded as words, which stalls every evaluation.
  target_compile_options(panelsim_rtl_${top} PRIVATE -w -fno-tree-vectorize)
endfunction()

panelsim_rtl_library(lvds/lvds_source.sv USES lvds video common)
panelsim_rtl_library(edp/edp_tx.sv USES edp video common)
panelsim_rtl_library(edp/edp_link_control.sv USES edp common)
panelsim_rtl_library(common/power_sequencer.sv)
panelsim_rtl_library(common/ddc_reader.sv)
