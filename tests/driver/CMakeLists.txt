gltape_test(driver_test display gltape_common gltape_test_support)
target_compile_definitions(driver_test PRIVATE GLTAPE_TAPES="${PROJECT_SOURCE_DIR}/tests/tapes")
add_dependencies(driver_test gltape_product)
