gltape_library(gltape_gl)
gltape_generate(gltape_gl api replay/gl/api.h
                replay/gl/api_0.cc replay/gl/api_1.cc replay/gl/api_2.cc)
target_link_libraries(gltape_gl PUBLIC gltape_facts gltape_raster)
