# The package that find_package(gltape) loads. The build folder gets one too.
include(CMakePackageConfigHelpers)
set(package "${PROJECT_BINARY_DIR}/lib/cmake/gltape")
configure_file(gltape-config.cmake "${package}/gltape-config.cmake" COPYONLY)
write_basic_package_version_file("${package}/gltape-config-version.cmake"
                                 COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(DIRECTORY "${package}" DESTINATION lib/cmake)
