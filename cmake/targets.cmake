# What every target of the project shares. Internal headers are named from the project's root.
function(ccs_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(${target} PRIVATE fmt::fmt)
endfunction()

# Most of a file's compile time goes into the same few headers, so the sources of each folder are compiled, and linted,
# as one unit. Names that are private to a file must therefore differ within its folder.
function(ccs_join_folders target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${CCS_JOIN_FOLDERS} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source OUTPUT_VARIABLE path)
    cmake_path(GET path PARENT_PATH folder)
    cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

function(ccs_warn target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
                                           -Wno-missing-field-initializers)
  set_target_properties(${target} PROPERTIES COMPILE_WARNING_AS_ERROR ${CCS_WARNINGS_AS_ERRORS})
endfunction()

# The library ccs::<name>, from every source below the current folder, but for the folders that follow the name.
# Only its include/ folder is public.
function(ccs_add_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
  foreach(folder IN LISTS ARGN)
    list(FILTER sources EXCLUDE REGEX "^${folder}/")
  endforeach()
  add_library(ccs_${name} STATIC ${sources})
  add_library(ccs::${name} ALIAS ccs_${name})
  set_target_properties(ccs_${name} PROPERTIES EXPORT_NAME ${name} POSITION_INDEPENDENT_CODE ON)
  target_compile_options(ccs_${name} PRIVATE -fno-semantic-interposition)
  target_include_directories(ccs_${name} PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
  ccs_configure(ccs_${name})
  ccs_warn(ccs_${name})
  ccs_join_folders(ccs_${name})
endfunction()
