find_package(Protobuf REQUIRED)

gltape_test(cli_test core gltape_common gltape_test_support protobuf::libprotobuf)
target_compile_definitions(cli_test PRIVATE GLTAPE_TEST_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}")
add_dependencies(cli_test gltape)
