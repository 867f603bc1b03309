gltape_test(check_test display gltape_reports gltape_common gltape_test_support)
target_compile_definitions(check_test PRIVATE GLTAPE_SOURCE_FOLDER="${PROJECT_SOURCE_DIR}"
                                              GLTAPE_CMAKE="${CMAKE_COMMAND}")
add_dependencies(check_test gltape_product)

add_executable(check_viewer programs/viewer.c)
target_link_libraries(check_viewer PRIVATE GL X11)
add_dependencies(check_test check_viewer)
if(NOT GLTAPE_SANITIZE)  # A sanitizer's run time cannot be linked statically.
  add_executable(check_sleeper programs/sleeper.c)
  target_link_options(check_sleeper PRIVATE -static)
  add_dependencies(check_test check_sleeper)
endif()
