find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)

set(PANELSIM_SHARED_DIR ${panelsim_SOURCE_DIR}/../shared CACHE PATH
    "Third-party captures and EDIDs; tests that need them are skipped where it is absent")

# One test program from one folder. ARGN are its libraries.
function(panelsim_test_program folder)
  set(target ${folder}_tests)
  add_executable(${target})
  panelsim_own_code(${target})
  panelsim_add_folders(${target} HOT ${folder})
  # Test code is quick to run and slow to optimise.
  target_compile_options(${target} PRIVATE -O0)
  target_compile_definitions(${target} PRIVATE
    PANELSIM_SHARED_DIR="${PANELSIM_SHARED_DIR}"
    PANELSIM_SOURCE_DIR="${panelsim_SOURCE_DIR}"
    PANELSIM_BINARY_DIR="${panelsim_BINARY_DIR}")
  target_link_libraries(${target} PRIVATE GTest::gtest GTest::gmock panelsim_tools ${ARGN})
  gtest_discover_tests(${target} DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES TEST_PREFIX ${folder}.
                       PROPERTIES LABELS ${folder} TIMEOUT 600)
endfunction()

include(GoogleTest)
panelsim_test_program(captures GTest::gtest_main ZLIB::ZLIB)
add_dependencies(captures_tests panelsim)
if(PROJECT_IS_TOP_LEVEL)
  panelsim_test_program(package GTest::gtest_main panelsim_user)
  add_dependencies(package_tests installable)
endif()
panelsim_test_program(unit GTest::gtest_main rapidcheck ZLIB::ZLIB panelsim_fst)
panelsim_test_program(html GTest::gtest_main)
add_dependencies(html_tests panelsim)
panelsim_rtl_library(edp/edp_source.sv USES edp video common)
target_compile_options(panelsim_rtl_edp_source PRIVATE -O0)
panelsim_test_program(rtl GTest::gtest_main asserting_rtl panelsim_rtl_edp_source panelsim_rtl_enums ZLIB::ZLIB)
panelsim_rtl_library(../testbenches/vendor/vendor_bench.sv
                     USES ../testbenches/vendor vendor/common vendor/amd vendor/intel vendor/lattice vendor/gowin)
target_compile_options(panelsim_rtl_vendor_bench PRIVATE -O0)
panelsim_test_program(vendor GTest::gtest_main panelsim_rtl_vendor_bench panelsim_user)
panelsim_test_program(program GTest::gtest_main rapidcheck ZLIB::ZLIB)
add_dependencies(program_tests panelsim)
panelsim_test_program(batch GTest::gtest_main)
add_dependencies(batch_tests panelsim)

# The package tests run these examples; here they are compiled with the project's warnings, and linted.
add_library(pin_bench_example OBJECT examples/systemc-bench/pin_bench.cpp examples/systemc-bench/edp_bench.cpp)
panelsim_own_code(pin_bench_example)
target_compile_options(pin_bench_example PRIVATE -O0)
target_link_libraries(pin_bench_example PRIVATE panelsim_bench)

file(GLOB example_driver_sources CONFIGURE_DEPENDS examples/edp-driver/*.c)
panelsim_add_driver(example_driver SOURCES ${example_driver_sources} SWITCHES vdd vled pwm backlight)
set_target_properties(example_driver PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
target_compile_options(example_driver PRIVATE -Wall -Wextra -Wpedantic $<$<BOOL:${PANELSIM_WERROR}>:-Werror>)
panelsim_add_driver(driver_loader SOURCES driver/loader/loader.c SWITCHES vdd vled pwm backlight LONGEST_WAIT 70ms)
target_compile_definitions(driver_loader PRIVATE WITH_HANDLERS)
panelsim_add_driver(plain_driver_loader SOURCES driver/loader/loader.c)
set_target_properties(driver_loader plain_driver_loader PROPERTIES ENABLE_EXPORTS ON)
panelsim_test_program(driver GTest::gtest_main)
add_dependencies(driver_tests panelsim example_driver driver_loader plain_driver_loader)

add_subdirectory(benchmark)
add_subdirectory(fuzz)

add_test(NAME scenarios COMMAND panelsim regress --require-coverage --out regress)
set_tests_properties(scenarios PROPERTIES LABELS scenarios PROCESSORS 2 COST 1000)
add_test(NAME assertions COMMAND asserting_panelsim regress --tag quick --out assertions)
set_tests_properties(assertions PROPERTIES LABELS assertions PROCESSORS 2 COST 950)
add_test(NAME synthesis COMMAND ${panelsim_SOURCE_DIR}/scripts/synthesize)
set_tests_properties(synthesis PROPERTIES LABELS synthesis COST 900)
