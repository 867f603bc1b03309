gltape_test(diff_test core gltape_inspect gltape_test_support)
add_dependencies(diff_test gltape)
