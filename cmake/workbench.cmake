# A library that holds the workbench's page and the examples, as cli/workbench/embedded.hpp declares them.
function(ccs_add_workbench_files target page models)
  set(script ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/embed_workbench.cmake)
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/embedded)
  find_program(CCS_NODE node)
  find_program(CCS_NPM npm)
  # A page that could not be built is tried again after each configuration.
  if(EXISTS ${folder}/page_is_missing)
    file(REMOVE ${folder}/embedded.cpp)
  endif()
  file(GLOB_RECURSE inputs CONFIGURE_DEPENDS ${page}/source/* ${models}/*)
  add_custom_command(
    OUTPUT ${folder}/embedded.cpp
    COMMAND ${CMAKE_COMMAND} -DPAGE=${page} -DMODELS=${models} -DFOLDER=${folder} -DNODE=${CCS_NODE} -DNPM=${CCS_NPM}
            -P ${script}
    DEPENDS ${inputs} ${page}/package.json ${page}/package-lock.json ${script}
    COMMENT "Building the workbench's page"
    VERBATIM)
  add_library(${target} STATIC ${folder}/embedded.cpp)
  ccs_configure(${target})
endfunction()
