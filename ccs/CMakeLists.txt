ccs_add_library(calculus)
target_link_libraries(ccs_calculus PRIVATE Boost::headers Boost::json utf8proc ZLIB::ZLIB zstd::libzstd_shared)
