gltape_library(gltape_gl)
gltape_unite(gltape_gl)
gltape_generate(gltape_gl api replay/gl/api.h
                replay/gl/api_0.cc replay/gl/api_1.cc replay/gl/api_2.cc)
gltape_generate(gltape_gl later replay/gl/groups.h replay/gl/later_table.cc)
pkg_check_modules(XXHASH REQUIRED IMPORTED_TARGET libxxhash)
target_link_libraries(gltape_gl PUBLIC gltape_facts gltape_raster PRIVATE PkgConfig::XXHASH)
