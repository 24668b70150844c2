# Each simulated top level becomes a library, `panelsim_rtl_<top>`, and Verilator's runtime another.

set(verilator_include ${VERILATOR_ROOT}/include)
add_library(panelsim_verilated STATIC ${verilator_include}/verilated.cpp ${verilator_include}/verilated_threads.cpp)
target_include_directories(panelsim_verilated SYSTEM PUBLIC ${verilator_include} ${verilator_include}/vltstd)
# Compiled by Clang, the runtime may call into libatomic.
target_link_libraries(panelsim_verilated PUBLIC Threads::Threads atomic)
target_compile_options(panelsim_verilated PRIVATE -w $<$<CONFIG:Release>:-O1>)
# The models keep their own time, whether or not SystemC is in the same file.
target_compile_definitions(panelsim_verilated PUBLIC VL_TIME_CONTEXT)
if(PANELSIM_RTL_COVERAGE)
  target_sources(panelsim_verilated PRIVATE ${verilator_include}/verilated_cov.cpp)
  target_compile_definitions(panelsim_verilated PUBLIC VM_COVERAGE=1)
endif()

# USES names the folders whose modules the top level may use. With SYSTEMC it is an sc_module, `sc_<top>`.
# With ASSERTING its assertions run, and the library is `asserting_rtl_<top>`.
function(panelsim_rtl_library top_file)
  cmake_parse_arguments(PARSE_ARGV 1 rtl "SYSTEMC;ASSERTING" "" USES)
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
    file(GLOB found CONFIGURE_DEPENDS ${rtl}/${used}/*.sv ${rtl}/${used}/*.svh)
    list(APPEND modules ${found})
    list(APPEND arguments -y ${rtl}/${used})
  endforeach()

  set(library panelsim_rtl_${top})
  set(kind STATIC)
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/${top})
  if(rtl_ASSERTING)
    list(APPEND arguments --assert)
    set(library asserting_rtl_${top})
    set(kind OBJECT)
    string(APPEND folder .asserting)
  endif()
  set(script ${panelsim_SOURCE_DIR}/scripts/cmake/verilate.cmake)
  # scripts/mutate repeats the step with these.
  file(CONFIGURE OUTPUT ${folder}/arguments CONTENT "${arguments}" @ONLY)
  add_custom_command(
    OUTPUT ${folder}/all.cpp
    BYPRODUCTS ${folder}/V${top}.h ${folder}/V${top}___024root.h
    COMMAND ${CMAKE_COMMAND} -Dverilator=${VERILATOR_BIN} -Dfolder=${folder} -Dmodel=V${top}
            "-Darguments=${arguments}" -P ${script}
    DEPENDS ${modules} ${script} ${panelsim_SOURCE_DIR}/scripts/cmake/clock_cycle.cpp.in
    COMMENT "Verilating ${top}"
    VERBATIM)
  add_library(${library} ${kind} ${folder}/all.cpp)
  target_include_directories(${library} SYSTEM PUBLIC $<BUILD_INTERFACE:${folder}>)
  target_link_libraries(${library} PUBLIC panelsim_verilated)
  # Vectorised, Verilator's trigger flags are stored as bytes and loaded as words, which stalls every evaluation.
  target_compile_options(${library} PRIVATE -w -fno-tree-vectorize)
endfunction()

# All top levels, and the same with their assertions for the tests. Those are linked as objects, so they take the
# place of the libraries in a program that has both.
add_library(panelsim_rtl INTERFACE)
add_library(asserting_rtl INTERFACE)

function(panelsim_simulated_rtl top_file)
  cmake_path(GET top_file STEM top)
  panelsim_rtl_library(${ARGV})
  target_link_libraries(panelsim_rtl INTERFACE panelsim_rtl_${top})
  if(PANELSIM_TESTS)
    panelsim_rtl_library(${ARGV} ASSERTING)
    target_link_libraries(asserting_rtl INTERFACE asserting_rtl_${top} $<TARGET_OBJECTS:asserting_rtl_${top}>)
  endif()
endfunction()

panelsim_simulated_rtl(lvds/lvds_source.sv USES lvds video common)
panelsim_simulated_rtl(edp/edp_tx.sv USES edp video common)
panelsim_simulated_rtl(edp/edp_link_control.sv USES edp common)
panelsim_simulated_rtl(common/power_sequencer.sv)
panelsim_simulated_rtl(common/ddc_reader.sv)

# The trainer's state and failure codes, for C++
set(source ${CMAKE_CURRENT_SOURCE_DIR}/edp/edp_link_trainer.sv)
set(header ${CMAKE_CURRENT_BINARY_DIR}/enums/edp_link_trainer_enums.h)
set(script ${panelsim_SOURCE_DIR}/scripts/cmake/rtl_enums.cmake)
add_custom_command(
  OUTPUT ${header}.stamp
  BYPRODUCTS ${header}
  COMMAND ${CMAKE_COMMAND} -Dsource=${source} -Doutput=${header} -P ${script}
  COMMAND ${CMAKE_COMMAND} -E touch ${header}.stamp
  DEPENDS ${source} ${script}
  COMMENT "Reading the enums of edp_link_trainer"
  VERBATIM)
add_library(panelsim_rtl_enums INTERFACE ${header}.stamp)
target_include_directories(panelsim_rtl_enums SYSTEM INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_BINARY_DIR}/enums>)
