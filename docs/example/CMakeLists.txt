cmake_minimum_required(VERSION 3.19)
project(teapot LANGUAGES C)

find_package(OpenGL REQUIRED)
find_package(GLUT REQUIRED)
add_executable(teapot teapot.c)
target_link_libraries(teapot PRIVATE GLUT::GLUT OpenGL::GLU OpenGL::GL)

enable_testing()
find_package(gltape REQUIRED)

# One case, with no suite file.
gltape_add_test(NAME turning COMMAND teapot FRAMES 10)

# A suite, whose commands find the teapot on PATH.
gltape_add_test(NAME suite SUITE suite.toml TARGETS teapot)
