include(${PROJECT_SOURCE_DIR}/cmake/workbench.cmake)
find_package(PkgConfig REQUIRED)
pkg_check_modules(httplib REQUIRED cpp-httplib)
pkg_check_modules(libedit REQUIRED IMPORTED_TARGET libedit)

# Everything but main() is a library, so that the tests can run commands in their own process.
# The search goes no deeper than this, to stay out of the page's npm packages.
file(GLOB sources CONFIGURE_DEPENDS *.cpp */*.cpp workbench/jobs/*.cpp)
list(FILTER sources EXCLUDE REGEX "/cli/(main\\.cpp|process\\.cpp|mpi/[^/]*)$")
add_library(ccs_cli STATIC ${sources})
ccs_configure(ccs_cli)
ccs_warn(ccs_cli)
ccs_join_folders(ccs_cli)
target_compile_definitions(ccs_cli PRIVATE CCS_VERSION="${PROJECT_VERSION}")
target_link_libraries(ccs_cli PUBLIC ccs::prover Boost::json PRIVATE CLI11::CLI11 TBB::tbb PkgConfig::libedit)

ccs_add_workbench_files(ccs_workbench_files ${CMAKE_CURRENT_SOURCE_DIR}/workbench/page ${PROJECT_SOURCE_DIR}/models)
# cpp-httplib's flags must match its library's, and only one file needs them.
set_source_files_properties(workbench/server.cpp PROPERTIES COMPILE_OPTIONS "${httplib_CFLAGS}")
target_link_libraries(ccs_cli PRIVATE ccs_workbench_files ${httplib_LINK_LIBRARIES})

add_executable(ccs main.cpp process.cpp)
ccs_configure(ccs)
ccs_warn(ccs)
target_link_libraries(ccs PRIVATE ccs_cli)

if(CCS_BUILD_CLUSTER)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI 3 REQUIRED COMPONENTS CXX)
  add_executable(ccs-mpi mpi/main.cpp mpi/signals.cpp mpi/world.cpp process.cpp)
  ccs_configure(ccs-mpi)
  ccs_warn(ccs-mpi)
  target_link_libraries(ccs-mpi PRIVATE ccs_cli MPI::MPI_CXX)
endif()
