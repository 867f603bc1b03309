find_library(GLTAPE_BROTLI_ENCODER NAMES libbrotlienc.a brotlienc REQUIRED)

gltape_test(import_test core ${GLTAPE_BROTLI_ENCODER} gltape_import gltape_test_support)
add_dependencies(import_test gltape)
