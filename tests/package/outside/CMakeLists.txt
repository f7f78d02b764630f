cmake_minimum_required(VERSION 3.25)
project(outside LANGUAGES CXX)

if(CCS_URL)
  include(FetchContent)
  FetchContent_Declare(ccs GIT_REPOSITORY ${CCS_URL} GIT_TAG main)
  FetchContent_MakeAvailable(ccs)
else()
  find_package(ccs REQUIRED)
endif()

add_executable(outside main.cpp)
target_link_libraries(outside PRIVATE ccs::prover)
