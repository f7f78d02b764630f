ccs_add_library(translate prover)
target_link_libraries(ccs_translate PUBLIC ccs::calculus PRIVATE Boost::headers utf8proc)

# A rewrite rule is one file, rewrites/rules/NAME.cpp, that defines NAME_rule().
file(GLOB rule_files CONFIGURE_DEPENDS rewrites/rules/*.cpp)
foreach(file IN LISTS rule_files)
  cmake_path(GET file STEM rule)
  string(APPEND rule_declarations "Rule ${rule}_rule();\n")
  string(APPEND rule_calls "${rule}_rule(), ")
endforeach()
configure_file(rewrites/all_rules.cpp.in all_rules.cpp @ONLY)
target_sources(ccs_translate PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/all_rules.cpp)

# The Haskell library is part of the binary.
file(GLOB_RECURSE modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/haskell/library haskell/library/*.hs)
foreach(module IN LISTS modules)
  file(READ haskell/library/${module} text)
  string(APPEND library_files "{\"${module}\", R\"haskell(${text})haskell\"},\n")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS haskell/library/${module})
endforeach()
configure_file(haskell/names/library.cpp.in haskell_library.cpp @ONLY)
target_sources(ccs_translate PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/haskell_library.cpp)
