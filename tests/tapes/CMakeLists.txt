# Stored tapes of the scenes, whose hashes no build, processor or setting may change.
find_package(OpenGL REQUIRED)
find_package(GLUT REQUIRED)

add_executable(scenes scenes/main.c scenes/geometry.c scenes/textures.c scenes/pixels.c)
# Only libGL itself exports the names of extensions.
target_link_libraries(scenes PRIVATE GLUT::GLUT GL)

gltape_test(tapes_test core gltape_inspect)
target_compile_definitions(tapes_test PRIVATE GLTAPE_TEST_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}")
