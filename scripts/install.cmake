# What `cmake --install` and CPack copy. bin/gltape looks for its libraries in ../lib, on every
# distribution, so an installation works from any prefix.

# All that is installed, and none of the tests.
add_custom_target(gltape_product)
add_dependencies(gltape_product gltape gltape_capture gltape_vendor gltape_schema gltape_manual)

install(TARGETS gltape RUNTIME DESTINATION bin)
install(TARGETS gltape_capture LIBRARY DESTINATION lib)
install(TARGETS gltape_vendor LIBRARY DESTINATION lib/gltape)
install(FILES replay/vendor/egl_vendor.json DESTINATION lib/gltape)

file(GLOB schemas CONFIGURE_DEPENDS proto/*.proto)
install(FILES "${GLTAPE_GENERATED}/proto/tape.proto" ${schemas} DESTINATION share/gltape)

install(FILES README.md LICENSE DESTINATION share/doc/gltape)
install(DIRECTORY docs DESTINATION share/doc/gltape)

# The Debian package, which scripts/package makes.
set(CPACK_GENERATOR DEB)
set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_IGNORE_FILES "/\\\\.git/" "^${PROJECT_SOURCE_DIR}/build")
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The gltape authors")
set(CPACK_PRE_BUILD_SCRIPTS "${CMAKE_CURRENT_LIST_DIR}/debian.cmake")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Only `--backend driver` loads these, and a program that is recorded brings its own.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libegl1, libgl1-mesa-dri")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
"gltape records a fixed-function OpenGL program, replays the recording on any
machine with no GPU, driver or X server, and tells CI which call changed which
pixel.")
include(CPack)
