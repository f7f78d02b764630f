find_package(GTest REQUIRED)
include(GoogleTest)

file(GLOB sources CONFIGURE_DEPENDS support/*.cpp reference/*.cpp ccs/*.cpp translate/*.cpp explorer/*.cpp prover/*.cpp haskell/*.cpp cli/*.cpp)
list(APPEND sources fuzz/targets.cpp)
add_executable(ccs_tests ${sources})
ccs_configure(ccs_tests)
ccs_join_folders(ccs_tests)
target_compile_definitions(ccs_tests PRIVATE CCS_SOURCE_DIR="${PROJECT_SOURCE_DIR}" CCS_BINARY="$<TARGET_FILE:ccs>")
# Optimising the tests themselves would double the build and gain nothing.
target_compile_options(ccs_tests PRIVATE -O1)
target_link_libraries(ccs_tests PRIVATE ccs_cli ccs::z3 GTest::gtest_main GTest::gmock)
add_dependencies(ccs_tests ccs)
gtest_discover_tests(ccs_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 PROPERTIES TIMEOUT 900)

add_subdirectory(bench)
if(CCS_INSTALL)
  add_subdirectory(package)
endif()
