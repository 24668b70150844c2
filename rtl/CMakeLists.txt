# Each simulated top level becomes a library, `panelsim_rtl_<top>`, and Verilator's runtime another.

set(verilator_include ${VERILATOR_ROOT}/include)
add_library(panelsim_verilated STATIC ${verilator_include}/verilated.cpp ${verilator_include}/verilated_threads.cpp)
target_include_directories(panelsim_verilated SYSTEM PUBLIC ${verilator_include} ${verilator_include}/vltstd)
target_link_libraries(panelsim_verilated PUBLIC Threads::Threads)
target_compile_options(panelsim_verilated PRIVATE -w $<$<CONFIG:Release>:-O1>)
# The models keep their own time, whether or not SystemC is in the same file.
target_compile_definitions(panelsim_verilated PUBLIC VL_TIME_CONTEXT)
set(verilator_flags -O3 --x-assign fast --x-initial fast --output-split 0)
if(PANELSIM_RTL_COVERAGE)
  target_sources(panelsim_verilated PRIVATE ${verilator_include}/verilated_cov.cpp)
  target_compile_definitions(panelsim_verilated PUBLIC VM_COVERAGE=1)
  list(APPEND verilator_flags --coverage-line --assert)
endif()

file(GLOB folders LIST_DIRECTORIES true ${CMAKE_CURRENT_SOURCE_DIR}/*)
list(FILTER folders EXCLUDE REGEX "CMakeLists.txt$")
foreach(folder IN LISTS folders)
  list(APPEND verilator_flags -y ${folder})
endforeach()

# `ARGN` names the folders whose modules the top level may use.
function(panelsim_rtl_library top_file)
  cmake_path(GET top_file STEM top)
  list(TRANSFORM ARGN APPEND /*.sv OUTPUT_VARIABLE patterns)
  file(GLOB modules CONFIGURE_DEPENDS ${patterns})
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/${top})
  set(script ${panelsim_SOURCE_DIR}/scripts/cmake/verilate.cmake)
  add_custom_command(
    OUTPUT ${folder}/all.cpp
    BYPRODUCTS ${folder}/V${top}.h ${folder}/V${top}___024root.h
    COMMAND ${CMAKE_COMMAND} -Dverilator=${VERILATOR_BIN} -Dfolder=${folder}
            "-Darguments=${verilator_flags};${CMAKE_CURRENT_SOURCE_DIR}/${top_file}" -P ${script}
    DEPENDS ${top_file} ${modules} ${script}
    COMMENT "Verilating ${top}"
    VERBATIM)
  add_library(panelsim_rtl_${top} STATIC ${folder}/all.cpp)
  target_include_directories(panelsim_rtl_${top} SYSTEM PUBLIC $<BUILD_INTERFACE:${folder}>)
  target_link_libraries(panelsim_rtl_${top} PUBLIC panelsim_verilated)
  # Vectorised, Verilator's trigger flags are stored as bytes and loaded as words, which stalls every evaluation.
  target_compile_options(panelsim_rtl_${top} PRIVATE -w -fno-tree-vectorize)
endfunction()

panelsim_rtl_library(lvds/lvds_source.sv lvds video common)
panelsim_rtl_library(edp/edp_tx.sv edp video common)
panelsim_rtl_library(edp/edp_link_control.sv edp common)
panelsim_rtl_library(common/power_sequencer.sv common)
panelsim_rtl_library(common/ddc_reader.sv common)
