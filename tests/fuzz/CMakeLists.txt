# One program serves every target. The variable CCS_FUZZ_TARGET names one, and seeds/ has a folder for each.
add_executable(ccs_fuzz entry.cpp targets.cpp)
ccs_configure(ccs_fuzz)
target_link_libraries(ccs_fuzz PRIVATE ccs::translate ccs::explorer -fsanitize=fuzzer)
