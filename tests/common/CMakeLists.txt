find_package(Protobuf REQUIRED)

gltape_test(common_test core gltape_common gltape_test_support protobuf::libprotobuf)
target_compile_definitions(common_test PRIVATE GLTAPE_SCHEMA_FOLDER="${GLTAPE_GENERATED}/proto")
add_dependencies(common_test gltape_schema)
