find_package(ZLIB REQUIRED)

gltape_test(view_test display gltape_inspect gltape_test_support ZLIB::ZLIB)
target_compile_definitions(view_test PRIVATE GLTAPE_TAPES="${PROJECT_SOURCE_DIR}/tests/tapes")
add_dependencies(view_test gltape)
