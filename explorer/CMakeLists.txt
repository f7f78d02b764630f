ccs_add_library(explorer)
target_link_libraries(ccs_explorer PUBLIC ccs::calculus PRIVATE Boost::headers Boost::json TBB::tbb
                                                                $<BUILD_INTERFACE:cereal::cereal>)
