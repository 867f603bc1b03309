find_package(Protobuf REQUIRED)

gltape_test(common_test core gltape_common gltape_test_support protobuf::libprotobuf)
add_dependencies(common_test gltape_schema)
