# The libraries are static, so a program that links them needs what they use. Their headers need none of it.
include(CMakeFindDependencyMacro)
find_dependency(Boost 1.81 COMPONENTS json)
find_dependency(fmt)
find_dependency(TBB)
find_dependency(ZLIB)
find_dependency(zstd)
include(${CMAKE_CURRENT_LIST_DIR}/z3.cmake)

include(${CMAKE_CURRENT_LIST_DIR}/ccs-targets.cmake)
