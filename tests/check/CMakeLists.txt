gltape_test(check_test display gltape_reports gltape_common gltape_test_support)
target_compile_definitions(check_test PRIVATE GLTAPE_SOURCE_FOLDER="${PROJECT_SOURCE_DIR}"
                                              GLTAPE_CMAKE="${CMAKE_COMMAND}")
add_dependencies(check_test gltape_product)
