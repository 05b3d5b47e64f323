# SPDX-License-Identifier: GPL-2.0-or-later
# Finds Wireshark. Debian ships no CMake configuration for it, so pkg-config is asked.
pkg_check_modules(WIRESHARK IMPORTED_TARGET wireshark)
if(NOT WIRESHARK_FOUND)
  message(FATAL_ERROR "pkg-config finds no wireshark. On Debian, install libwireshark-dev.")
endif()
string(REGEX MATCH "^[0-9]+\\.[0-9]+" WIRESHARK_SERIES ${WIRESHARK_VERSION})

set(tested_series 4.0 4.4 4.6)
if(NOT WIRESHARK_SERIES IN_LIST tested_series)
  list(JOIN tested_series ", " tested)
  message(WARNING "lsext is tested on Wireshark ${tested}, and this is ${WIRESHARK_VERSION}. "
                  "It may not build, or may decode wrongly: run ctest before you rely on it.")
endif()
