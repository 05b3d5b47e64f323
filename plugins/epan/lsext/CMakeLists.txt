# SPDX-License-Identifier: GPL-2.0-or-later
include(sources.cmake)

pkg_check_modules(WIRESHARK REQUIRED IMPORTED_TARGET wireshark>=4.0)

add_library(lsext_model STATIC ${LSEXT_MODEL_SOURCES})
target_include_directories(lsext_model PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(lsext_model PUBLIC PkgConfig::GLIB $<$<PLATFORM_ID:Linux>:m>)

add_library(lsext MODULE ${LSEXT_PLUGIN_SOURCES})
target_link_libraries(lsext PRIVATE lsext_model PkgConfig::WIRESHARK)
target_compile_definitions(lsext PRIVATE LSEXT_VERSION="${PROJECT_VERSION}")
target_link_options(lsext PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--no-undefined>)
set_target_properties(lsext PROPERTIES PREFIX "")
set_target_properties(lsext lsext_model PROPERTIES
  C_VISIBILITY_PRESET hidden POSITION_INDEPENDENT_CODE ON)
