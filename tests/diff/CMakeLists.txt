gltape_test(diff_test core gltape_inspect gltape_test_support)
add_dependencies(diff_test gltape)
gltape_generate(diff_test samples tests/group_members.h)
