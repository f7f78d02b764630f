ccs_add_library(prover)
target_link_libraries(ccs_prover PUBLIC ccs::translate ccs::explorer PRIVATE Boost::headers Boost::json TBB::tbb ccs::z3)
