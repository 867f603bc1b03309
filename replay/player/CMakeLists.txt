gltape_library(gltape_player)
gltape_generate(gltape_player dispatch replay/player/invokers.cc)
target_link_libraries(gltape_player PUBLIC gltape_common gltape_gl)
