# SPDX-License-Identifier: GPL-2.0-or-later
file(GLOB unit_tests CONFIGURE_DEPENDS unit/*.c)
set(output ${PROJECT_SOURCE_DIR}/plugins/epan/lsext/report/output)
add_executable(model_tests ${unit_tests} ${output}/fold.c ${output}/text.c)
target_link_libraries(model_tests PRIVATE lsext_model)
add_test(NAME model COMMAND model_tests)

# Preloaded into tshark by hook/test_refusal.py.
if(CMAKE_SYSTEM_NAME STREQUAL Linux AND NOT LSEXT_FUZZ)
  add_library(surprise MODULE hook/surprise.c)
  target_link_libraries(surprise PRIVATE PkgConfig::WIRESHARK ${CMAKE_DL_LIBS})
endif()

# Debian's pytest belongs to Debian's Python, which need not be the first on the PATH.
find_program(LSEXT_PYTHON python3 HINTS /usr/bin)
add_test(NAME tshark COMMAND ${LSEXT_PYTHON} -m pytest WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
set_tests_properties(tshark PROPERTIES ENVIRONMENT LSEXT_BUILD=${PROJECT_BINARY_DIR} TIMEOUT 4800)

# Tracing comparisons is slow, and helps only where they are of the input's own octets.
if(LSEXT_FUZZ)
  file(GLOB_RECURSE reports ${PROJECT_SOURCE_DIR}/plugins/epan/lsext/report/*.c)
  set_property(SOURCE ${reports} TARGET_DIRECTORY lsext_decoders
               APPEND PROPERTY COMPILE_OPTIONS -fno-sanitize-coverage=trace-cmp)
  target_compile_options(lsext_model PRIVATE -fno-sanitize-coverage=trace-cmp)
  foreach(library lsext_model lsext_decoders)
    target_compile_options(${library} PRIVATE -fno-sanitize-coverage=stack-depth,indirect-calls)
  endforeach()
endif()

# A target's own branches would only mislead the search.
function(hide_from_fuzzer name)
  target_compile_options(${name} PRIVATE $<$<BOOL:${LSEXT_FUZZ}>:-fno-sanitize=fuzzer-no-link>)
endfunction()

# Without LSEXT_FUZZ they are only compiled, which keeps them under the linters.
function(add_fuzzer name library)
  if(LSEXT_FUZZ)
    add_executable(${name} ${ARGN})
    target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(${name} OBJECT ${ARGN})
  endif()
  target_link_libraries(${name} PRIVATE ${library})
  hide_from_fuzzer(${name})
endfunction()

if(TARGET pcapgen_core)
  add_fuzzer(fuzz_topology pcapgen_core fuzz/fuzz_topology.c)
endif()
if(UNIX)
  add_library(fuzz_common OBJECT fuzz/input.c fuzz/driver.c
              fuzz/wire.c fuzz/notify_check.c)
  add_library(fuzz_mutator OBJECT fuzz/mutator.c)
  foreach(library fuzz_common fuzz_mutator)
    target_link_libraries(${library} PUBLIC lsext_decoders)
    hide_from_fuzzer(${library})
  endforeach()
  set(of_records fuzz_common fuzz_mutator)
  add_fuzzer(fuzz_lsps "${of_records}" fuzz/fuzz_lsps.c)
  add_fuzzer(fuzz_updates "${of_records}" fuzz/fuzz_updates.c)
  add_fuzzer(fuzz_sessions "${of_records}" fuzz/fuzz_sessions.c fuzz/shuffle.c)
  add_fuzzer(fuzz_network fuzz_common fuzz/fuzz_network.c fuzz/world_isis.c fuzz/world_bgpls.c)
  # Its input is steps, not packets, so not even the decoders' comparisons help.
  if(LSEXT_FUZZ)
    foreach(call cmp1 cmp2 cmp4 cmp8 const_cmp1 const_cmp2 const_cmp4 const_cmp8 switch)
      set(call __sanitizer_cov_trace_${call})
      target_link_options(fuzz_network PRIVATE
                          LINKER:--wrap=${call},--defsym=__wrap_${call}=ignore_comparison)
    endforeach()
  endif()
endif()
# The calls that start libwireshark and feed it differ in every series.
if(WIRESHARK_SERIES STREQUAL 4.0 AND UNIX)
  add_fuzzer(fuzz_isis "${of_records};wiretap" fuzz/fuzz_isis.c fuzz/dissection.c)
  add_fuzzer(fuzz_bgp "${of_records};wiretap" fuzz/fuzz_bgp.c fuzz/dissection.c)
endif()
