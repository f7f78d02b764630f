add_executable(ccs_bench EXCLUDE_FROM_ALL cluster.cpp laws.cpp main.cpp process.cpp protocols.cpp workloads.cpp)
ccs_configure(ccs_bench)
target_compile_definitions(ccs_bench PRIVATE CCS_SOURCE_DIR="${PROJECT_SOURCE_DIR}" CCS_BINARY="$<TARGET_FILE:ccs>")
target_link_libraries(ccs_bench PRIVATE CLI11::CLI11 Boost::json)
