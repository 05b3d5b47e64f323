# SPDX-License-Identifier: GPL-2.0-or-later
# The last step of an install. A staged one is not where tshark looks yet.
if("$ENV{DESTDIR}" STREQUAL "" AND CMAKE_HOST_UNIX)
  execute_process(COMMAND sh "${build}/lsext-doctor" "${installed_plugin}")
endif()
