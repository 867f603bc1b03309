gltape_library(gltape_import)
gltape_unite(gltape_import)
gltape_generate(gltape_import aliases replay/import/call_names.cc)
target_link_libraries(gltape_import PUBLIC gltape_common)
