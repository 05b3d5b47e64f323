# SPDX-License-Identifier: GPL-2.0-or-later
# The component "user". It runs at install time, so HOME is the installing user's.
set(local "$ENV{HOME}/.local")
if(NOT IS_ABSOLUTE "$ENV{HOME}")
  message(FATAL_ERROR "A per-user install needs HOME.")
endif()

set(configuration "$ENV{HOME}/.config/wireshark")
if(IS_ABSOLUTE "$ENV{XDG_CONFIG_HOME}")
  set(configuration "$ENV{XDG_CONFIG_HOME}/wireshark")
endif()
# Wireshark uses its older folder for as long as the newer one does not exist.
if(NOT EXISTS "${configuration}" AND EXISTS "$ENV{HOME}/.wireshark")
  set(configuration "$ENV{HOME}/.wireshark")
endif()

set(plugins "${local}/lib/wireshark/plugins/${series_folder}/epan")
file(INSTALL "${plugin}" DESTINATION "${plugins}" USE_SOURCE_PERMISSIONS)
file(INSTALL "${build}/lsext-doctor" DESTINATION "${local}/bin" USE_SOURCE_PERMISSIONS)
if(EXISTS "${build}/pcapgen")
  file(INSTALL "${build}/pcapgen" DESTINATION "${local}/bin" USE_SOURCE_PERMISSIONS)
  file(INSTALL "${source}/tools/pcapgen/pcapgen.1" DESTINATION "${local}/share/man/man1")
endif()

# Wireshark saves the user's changes into a personal profile.
file(GLOB profile_files RELATIVE "${source}/profile/lsext" "${source}/profile/lsext/*")
foreach(name IN LISTS profile_files)
  set(installed "${configuration}/profiles/lsext/${name}")
  if(EXISTS "$ENV{DESTDIR}${installed}")
    message(STATUS "Keeping: ${installed}")
    list(APPEND CMAKE_INSTALL_MANIFEST_FILES "${installed}")
  else()
    file(INSTALL "${source}/profile/lsext/${name}" DESTINATION "${configuration}/profiles/lsext")
  endif()
endforeach()

get_filename_component(name "${plugin}" NAME)
set(installed_plugin "${plugins}/${name}")
set(per_user ON)
include("${CMAKE_CURRENT_LIST_DIR}/finish_install.cmake")
