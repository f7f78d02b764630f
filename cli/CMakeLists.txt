# Everything but main() is a library, so that the tests can run commands in their own process.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(REMOVE_ITEM sources ${CMAKE_CURRENT_SOURCE_DIR}/main.cpp)
add_library(ccs_cli STATIC ${sources})
ccs_configure(ccs_cli)
ccs_warn(ccs_cli)
target_compile_definitions(ccs_cli PRIVATE CCS_VERSION="${PROJECT_VERSION}")
target_link_libraries(ccs_cli PUBLIC ccs::translate ccs::explorer Boost::json PRIVATE CLI11::CLI11 TBB::tbb)

add_executable(ccs main.cpp)
ccs_configure(ccs)
ccs_warn(ccs)
target_link_libraries(ccs PRIVATE ccs_cli)
