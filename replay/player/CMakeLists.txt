gltape_library(gltape_player)
gltape_unite(gltape_player)
gltape_generate(gltape_player dispatch replay/player/invokers.cc)
gltape_generate(gltape_player driver replay/player/driver/functions.h
                replay/player/driver/entries.cc)
target_link_libraries(gltape_player PUBLIC gltape_common gltape_gl)
