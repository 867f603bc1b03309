# What `cmake --install` copies. bin/gltape looks for its libraries in ../lib, on every
# distribution, so an installation works from any prefix.

# All that is installed, and none of the tests.
add_custom_target(gltape_product)
add_dependencies(gltape_product gltape gltape_capture gltape_vendor gltape_schema)

install(TARGETS gltape RUNTIME DESTINATION bin)
install(TARGETS gltape_capture LIBRARY DESTINATION lib)
install(TARGETS gltape_vendor LIBRARY DESTINATION lib/gltape)
install(FILES replay/vendor/egl_vendor.json DESTINATION lib/gltape)

file(GLOB schemas CONFIGURE_DEPENDS proto/*.proto)
install(FILES "${GLTAPE_GENERATED}/proto/tape.proto" ${schemas} DESTINATION share/gltape)
