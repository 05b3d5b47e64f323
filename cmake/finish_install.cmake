# SPDX-License-Identifier: GPL-2.0-or-later
# The last step of an install.
include("${CMAKE_CURRENT_LIST_DIR}/manifest.cmake")
list(JOIN CMAKE_INSTALL_MANIFEST_FILES "\n" installed_files)
file(WRITE "${manifest}" "${installed_files}\n")

# A staged install is not where tshark looks yet.
if("$ENV{DESTDIR}" STREQUAL "" AND CMAKE_HOST_UNIX)
  execute_process(COMMAND sh "${build}/lsext-doctor" "${installed_plugin}")
endif()
