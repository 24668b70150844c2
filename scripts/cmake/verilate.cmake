# Verilates into `folder`, and leaves all.cpp there, which includes the whole model so that the compiler
# can inline across it. A file whose text is unchanged keeps its date, and so causes no rebuild.
#
# A C++ `model` with inputs named clk*_i also gets complete_clock_cycle: see sim/source/rtl_clock.h.
set(fresh ${folder}/fresh)
file(REMOVE_RECURSE ${fresh})
file(MAKE_DIRECTORY ${fresh})
# Warnings and errors go to standard error, and the statistics of newer Verilators to standard output.
execute_process(COMMAND ${verilator} --Mdir ${fresh} ${arguments} OUTPUT_QUIET COMMAND_ERROR_IS_FATAL ANY)

set(prologue "")
set(cycle "")
file(STRINGS ${fresh}/${model}.h clocks REGEX "VL_IN8\\(&clk[a-z_]*_i,")
string(REGEX MATCHALL "clk[a-z_]*_i" clocks "${clocks}")
if(clocks)
  list(TRANSFORM clocks REPLACE "(.+)" "root->\\1 = ")
  list(JOIN clocks "" lower_clocks)
  string(APPEND lower_clocks "0;")
  # What eval() calls, without the thread bookkeeping around it, which the compiler cannot see through
  set(evaluate "${model}___024root___eval(root)")
  file(STRINGS ${fresh}/${model}.cpp declared REGEX "^void ${model}___024root___eval\\(${model}___024root\\* [A-Za-z]+\\)")
  if(NOT declared)
    message(WARNING "panelsim does not know this Verilator, and clocks ${model} through eval(): right, but slower")
    set(evaluate "model.eval()")
  endif()
  # With one thread it aborts at once. Knowing that, the compiler keeps the scheduler's loops in registers.
  set(prologue "[[noreturn]] void VL_FATAL_MT(const char*, int, const char*, const char*);\n")
  file(READ ${CMAKE_CURRENT_LIST_DIR}/clock_cycle.cpp.in cycle)
  string(CONFIGURE "${cycle}" cycle @ONLY)
  file(APPEND ${fresh}/${model}.h "void complete_clock_cycle(${model}& model);\n")
endif()

file(GLOB files RELATIVE ${fresh} ${fresh}/*.cpp ${fresh}/*.h ${fresh}/*.d)
set(includes "")
foreach(file IN LISTS files)
  file(COPY_FILE ${fresh}/${file} ${folder}/${file} ONLY_IF_DIFFERENT)
  if(file MATCHES "\\.cpp$")
    string(APPEND includes "#include \"${file}\"\n")
  endif()
endforeach()
file(REMOVE_RECURSE ${fresh})
file(WRITE ${folder}/all.cpp "${prologue}${includes}${cycle}")
