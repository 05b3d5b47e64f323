# SPDX-License-Identifier: GPL-2.0-or-later
pkg_check_modules(YAML IMPORTED_TARGET yaml-0.1)
pkg_check_modules(PCAP IMPORTED_TARGET libpcap)
if(NOT YAML_FOUND OR NOT PCAP_FOUND)
  message(WARNING "pcapgen is not built: it needs libyaml and libpcap (libyaml-dev, libpcap-dev)")
  return()
endif()

set(scenarios subinterface subinterface-subtlv flexe vtn queue all areas)
list(JOIN scenarios "," scenario_names)
list(TRANSFORM scenarios REPLACE "(.+)" "topologies/\\1.yaml" OUTPUT_VARIABLE scenario_files)
add_custom_command(
  OUTPUT scenarios.c
  COMMAND ${CMAKE_COMMAND} -DNAMES=${scenario_names} -DFOLDER=${CMAKE_CURRENT_SOURCE_DIR}/topologies
          -DOUTPUT=scenarios.c -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake
  DEPENDS embed.cmake ${scenario_files}
  VERBATIM)

# A folder includes only those after it in this list.
set(stages read synthetic play route faults encode capture network base)
list(TRANSFORM stages APPEND "/*.c" OUTPUT_VARIABLE patterns)
file(GLOB sources CONFIGURE_DEPENDS ${patterns})
add_library(pcapgen_core STATIC ${sources} ${CMAKE_CURRENT_BINARY_DIR}/scenarios.c)
target_include_directories(pcapgen_core PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(pcapgen_core PUBLIC PkgConfig::GLIB PRIVATE PkgConfig::YAML PkgConfig::PCAP
                      $<$<BOOL:${WIN32}>:ws2_32>)

add_executable(pcapgen main.c)
target_compile_definitions(pcapgen PRIVATE PCAPGEN_VERSION="${PROJECT_VERSION}")
target_link_libraries(pcapgen PRIVATE pcapgen_core)

install(TARGETS pcapgen DESTINATION ${CMAKE_INSTALL_BINDIR})
install(FILES pcapgen.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
