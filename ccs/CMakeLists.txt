ccs_add_library(calculus)
