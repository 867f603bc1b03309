gltape_library(gltape_raster)
target_link_libraries(gltape_raster PUBLIC Threads::Threads)
