# Programs that use GLU and GLUT, recorded on Mesa and held against their replay.
find_package(OpenGL REQUIRED)
find_package(GLUT REQUIRED)

add_executable(surfaces glut/surfaces.c)
add_executable(mesa_faults glut/mesa_faults.c)
add_executable(departures glut/departures.c)
add_executable(random_materials glut/random_materials.cc)
set(programs surfaces mesa_faults departures random_materials)
foreach(program ${programs})
  target_link_libraries(${program} PRIVATE GLUT::GLUT OpenGL::GLU OpenGL::GL)
endforeach()

gltape_test(program_tests display gltape_inspect gltape_test_support)
add_dependencies(program_tests gltape gltape_capture gltape_vendor ${programs})
