find_library(GLTAPE_SNAPPY NAMES libsnappy.a snappy REQUIRED)
find_library(GLTAPE_BROTLI NAMES libbrotlidec.a brotlidec REQUIRED)
find_library(GLTAPE_BROTLI_COMMON NAMES libbrotlicommon.a brotlicommon REQUIRED)

gltape_library(gltape_import)
gltape_unite(gltape_import)
gltape_generate(gltape_import aliases replay/import/call_names.cc)
target_link_libraries(gltape_import PUBLIC gltape_common
                      PRIVATE ${GLTAPE_SNAPPY} ${GLTAPE_BROTLI} ${GLTAPE_BROTLI_COMMON})
