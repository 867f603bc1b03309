foreach(suite Help ManPage Bash Zsh Progress Package)
  add_test(NAME Manual.${suite}
           COMMAND /usr/bin/python3 -B "${CMAKE_CURRENT_SOURCE_DIR}/manual_test.py" ${suite})
  set_tests_properties(Manual.${suite} PROPERTIES
                       ENVIRONMENT "GLTAPE_BUILD_FOLDER=${PROJECT_BINARY_DIR}" TIMEOUT 300)
endforeach()
