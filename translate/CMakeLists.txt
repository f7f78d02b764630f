ccs_add_library(translate prover)
target_link_libraries(ccs_translate PUBLIC ccs::calculus PRIVATE Boost::headers)

# A rewrite rule is one file, rewrites/rules/NAME.cpp, that defines NAME_rule().
file(GLOB rule_files CONFIGURE_DEPENDS rewrites/rules/*.cpp)
foreach(file IN LISTS rule_files)
  cmake_path(GET file STEM rule)
  string(APPEND rule_declarations "Rule ${rule}_rule();\n")
  string(APPEND rule_calls "${rule}_rule(), ")
endforeach()
configure_file(rewrites/all_rules.cpp.in all_rules.cpp @ONLY)
target_sources(ccs_translate PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/all_rules.cpp)
