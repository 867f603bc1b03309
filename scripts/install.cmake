# What `cmake --install` copies. bin/gltape looks for its libraries in ../lib, so an installation
# works from any prefix.

# Everything that is installed, and none of the tests.
add_custom_target(gltape_product)
foreach(target gltape gltape_capture gltape_vendor)
  if(TARGET ${target})
    add_dependencies(gltape_product ${target})
  endif()
endforeach()
