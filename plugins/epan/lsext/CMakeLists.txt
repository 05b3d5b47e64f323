# SPDX-License-Identifier: GPL-2.0-or-later
# These use C and GLib alone, so that the unit tests need no Wireshark.
file(GLOB_RECURSE LSEXT_MODEL_SOURCES CONFIGURE_DEPENDS base/*.c graph/*.c layout/*.c model/*.c
     analysis/*.c)
file(GLOB_RECURSE LSEXT_DECODER_SOURCES CONFIGURE_DEPENDS tree/*.c isis/*.c bgpls/*.c bgp/*.c
     hook/*.c report/*.c ui/*.c)
file(GLOB root_sources CONFIGURE_DEPENDS *.c)
list(FILTER root_sources EXCLUDE REGEX "/plugin\\.c$")
include(report/html/page/page.cmake)
list(APPEND LSEXT_DECODER_SOURCES ${root_sources} ${LSEXT_PAGE_SOURCE})
include(version.cmake)
set_source_files_properties(plugin.c PROPERTIES COMPILE_DEFINITIONS LSEXT_VERSION="${LSEXT_VERSION}")

# Inside Wireshark's source tree.
if(EXISTS ${CMAKE_SOURCE_DIR}/cmake/modules/WiresharkPlugin.cmake)
  include(WiresharkPlugin)
  string(REPLACE "." ";" version_parts ${LSEXT_VERSION})
  set_module_info(lsext ${version_parts} 0)
  set(PLUGIN_FILES plugin.c ${LSEXT_DECODER_SOURCES} ${LSEXT_MODEL_SOURCES})
  add_wireshark_plugin_library(lsext epan)
  target_include_directories(lsext PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(lsext epan ${M_LIBRARIES})
  install_plugin(lsext epan)
  return()
endif()

# The reports' work is many small steps across files, each zeroing a structure or two. GCC does that
# on x86 with an instruction that is slow to start.
if(NOT LSEXT_FUZZ AND CMAKE_BUILD_TYPE MATCHES "^Rel")
  include(CheckCCompilerFlag)
  include(CheckIPOSupported)
  check_ipo_supported(RESULT has_ipo LANGUAGES C)
  if(NOT DEFINED CMAKE_INTERPROCEDURAL_OPTIMIZATION)
    set(CMAKE_INTERPROCEDURAL_OPTIMIZATION ${has_ipo})
  endif()
  check_c_compiler_flag(-mstringop-strategy=libcall LSEXT_HAS_STRINGOP_STRATEGY)
  add_compile_options($<$<BOOL:${LSEXT_HAS_STRINGOP_STRATEGY}>:-mstringop-strategy=libcall>)
endif()

add_library(lsext_model STATIC ${LSEXT_MODEL_SOURCES})
target_include_directories(lsext_model PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(lsext_model PUBLIC PkgConfig::GLIB $<$<PLATFORM_ID:Linux>:m>
                      $<$<BOOL:${WIN32}>:ws2_32>)

# Apart from the module, so that the fuzzers can link it.
add_library(lsext_decoders STATIC ${LSEXT_DECODER_SOURCES})
target_link_libraries(lsext_decoders PUBLIC lsext_model PkgConfig::WIRESHARK)

add_library(lsext MODULE plugin.c)
target_link_libraries(lsext PRIVATE lsext_decoders)
# With nodelete, the exit handler of ui/command_line.c runs after all of tshark's clean-up.
target_link_options(lsext PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--no-undefined,-z,nodelete>)
set_target_properties(lsext PROPERTIES PREFIX "" EXCLUDE_FROM_ALL ${LSEXT_FUZZ})
set_target_properties(lsext lsext_decoders lsext_model PROPERTIES
  C_VISIBILITY_PRESET hidden POSITION_INDEPENDENT_CODE ON)
