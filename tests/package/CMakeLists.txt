foreach(test installed fetched deb)
  add_test(NAME Package.${test}
           COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/test.sh ${test} ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
  set_tests_properties(Package.${test} PROPERTIES TIMEOUT 1800 RESOURCE_LOCK install_manifest)
endforeach()
