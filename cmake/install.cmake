# SPDX-License-Identifier: GPL-2.0-or-later
# The plugin and the profile go where Wireshark looks, whatever the prefix; the rest follows it.
pkg_get_variable(plugin_folder wireshark plugindir)
pkg_get_variable(wireshark_prefix wireshark prefix)
set(LSEXT_PLUGIN_DIR ${plugin_folder}/epan CACHE PATH "Where the plugin is installed")
set(LSEXT_PROFILE_DIR ${wireshark_prefix}/share/wireshark/profiles CACHE PATH
    "Where the configuration profile is installed")
get_filename_component(series_folder ${plugin_folder} NAME)

configure_file(tools/lsext-doctor.in lsext-doctor @ONLY)
install(TARGETS lsext LIBRARY DESTINATION ${LSEXT_PLUGIN_DIR})
install(DIRECTORY profile/lsext DESTINATION ${LSEXT_PROFILE_DIR})
install(PROGRAMS ${PROJECT_BINARY_DIR}/lsext-doctor DESTINATION ${CMAKE_INSTALL_BINDIR})
install(FILES README.md COPYING DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(CODE "
  set(build [[${PROJECT_BINARY_DIR}]])
  set(installed_plugin [[${LSEXT_PLUGIN_DIR}/$<TARGET_FILE_NAME:lsext>]])
  include([[${PROJECT_SOURCE_DIR}/cmake/finish_install.cmake]])")

install(CODE "
  set(source [[${PROJECT_SOURCE_DIR}]])
  set(build [[${PROJECT_BINARY_DIR}]])
  set(plugin [[$<TARGET_FILE:lsext>]])
  set(series_folder [[${series_folder}]])
  include([[${PROJECT_SOURCE_DIR}/cmake/install_user.cmake]])"
  COMPONENT user EXCLUDE_FROM_ALL)

foreach(suffix "" -user)
  add_custom_target(uninstall${suffix}
    COMMAND ${CMAKE_COMMAND} -Dbuild=${PROJECT_BINARY_DIR} -Dper_user=$<BOOL:${suffix}>
            -Dprofile=${PROJECT_SOURCE_DIR}/profile/lsext
            -P ${PROJECT_SOURCE_DIR}/cmake/uninstall.cmake
    VERBATIM)
endforeach()

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "lsext maintainers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Wireshark plugin for draft IS-IS and BGP-LS extensions")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Decodes sub-interfaces, FlexE, VTNs and flow queues in Wireshark ${WIRESHARK_SERIES},\n\
and includes pcapgen, which makes captures of them.")
set(CPACK_DEBIAN_PACKAGE_SECTION net)
set(CPACK_DEBIAN_PACKAGE_VERSION ${PROJECT_VERSION}+wireshark${WIRESHARK_SERIES})
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
# Each Wireshark series has a libwireshark package of its own name, which this finds.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "tshark | wireshark")
include(CPack)
