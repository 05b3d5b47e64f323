# SPDX-License-Identifier: GPL-2.0-or-later
# Where an install lists its files. CMake's own list is overwritten by cpack and by any staged
# install, so each destination has one of its own.
set(destination "$ENV{DESTDIR}")
if(per_user)
  string(APPEND destination ":$ENV{HOME}")
endif()
string(MD5 destination "${destination}")
set(manifest "${build}/installed-${destination}.txt")
