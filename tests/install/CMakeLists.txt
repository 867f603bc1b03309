gltape_test(install_test display gltape_test_support)
add_dependencies(install_test gltape_product)
target_compile_definitions(install_test PRIVATE GLTAPE_SOURCE_FOLDER="${PROJECT_SOURCE_DIR}")
