# Debian's Z3 comes without a CMake package.
if(NOT TARGET ccs::z3)
  find_path(CCS_Z3_INCLUDE_DIR z3++.h PATH_SUFFIXES z3 REQUIRED)
  find_library(CCS_Z3_LIBRARY z3 REQUIRED)
  add_library(ccs::z3 UNKNOWN IMPORTED GLOBAL)
  set_target_properties(ccs::z3 PROPERTIES IMPORTED_LOCATION ${CCS_Z3_LIBRARY} INTERFACE_INCLUDE_DIRECTORIES
                                                                               ${CCS_Z3_INCLUDE_DIR})
endif()
