cmake_minimum_required(VERSION 3.25)
project(ccs VERSION 0.1.0 LANGUAGES CXX DESCRIPTION "A toolkit for the Calculus of Communicating Systems")

option(CCS_BUILD_TESTS "Build the GoogleTest suite" ${PROJECT_IS_TOP_LEVEL})
option(CCS_WARNINGS_AS_ERRORS "Treat compiler warnings in the source as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

find_package(Boost 1.81 REQUIRED COMPONENTS json)
find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(TBB REQUIRED)
find_package(Threads REQUIRED)

include(cmake/targets.cmake)
add_subdirectory(ccs)
add_subdirectory(translate)
add_subdirectory(explorer)
add_subdirectory(cli)

if(CCS_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
