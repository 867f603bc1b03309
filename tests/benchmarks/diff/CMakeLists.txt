# Not a test: see "Measurements" in docs/diff.md.
add_executable(diff_benchmark EXCLUDE_FROM_ALL diff_benchmark.cc accuracy.cc mutations.cc speed.cc)
target_link_libraries(diff_benchmark PRIVATE gltape_inspect gltape_test_support absl::str_format)
add_dependencies(diff_benchmark gltape gltape_capture)
