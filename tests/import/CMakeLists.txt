find_library(GLTAPE_BROTLI_ENCODER NAMES libbrotlienc.a brotlienc REQUIRED)

gltape_test(import_test core ${GLTAPE_BROTLI_ENCODER} gltape_import gltape_test_support)
set_target_properties(import_test PROPERTIES UNITY_BUILD ON)
add_dependencies(import_test gltape)
