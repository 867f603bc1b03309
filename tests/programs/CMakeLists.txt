# Programs that use GLU and GLUT, recorded on Mesa and held against their replay.
find_package(OpenGL REQUIRED)
find_package(GLUT REQUIRED)

add_executable(surfaces glut/surfaces.c)
add_executable(random_materials glut/random_materials.cc)
foreach(program surfaces random_materials)
  target_link_libraries(${program} PRIVATE GLUT::GLUT OpenGL::GLU OpenGL::GL)
endforeach()

gltape_test(program_tests display gltape_common gltape_test_support)
add_dependencies(program_tests gltape gltape_capture surfaces random_materials)
