panelsim_rtl_library(lvds/lvds_source.sv USES lvds video common SYSTEMC)
panelsim_rtl_library(edp/edp_tx.sv USES edp video common SYSTEMC)

add_executable(yardstick main.cpp)
panelsim_own_code(yardstick)
target_link_libraries(panelsim_rtl_sc_lvds_source PUBLIC PkgConfig::SystemC)
target_link_libraries(panelsim_rtl_sc_edp_tx PUBLIC PkgConfig::SystemC)
target_link_libraries(yardstick PRIVATE panelsim_program panelsim_rtl_sc_lvds_source panelsim_rtl_sc_edp_tx)
