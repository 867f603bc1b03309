# Real programs whose pictures leave OpenGL in every way, run through `gltape check`.
find_package(OpenGL REQUIRED)
find_package(X11 REQUIRED)

add_executable(random_outputs programs/random_outputs.cc)
add_executable(shaded programs/shaded.c)
foreach(program random_outputs shaded)
  target_compile_definitions(${program} PRIVATE GL_GLEXT_PROTOTYPES)
  target_compile_options(${program} PRIVATE -O0)
  target_link_libraries(${program} PRIVATE OpenGL::GL X11::X11 Threads::Threads)
endforeach()

gltape_test(outputs_test display gltape_reports gltape_common gltape_test_support)
target_compile_definitions(outputs_test PRIVATE GLTAPE_SOURCE_FOLDER="${PROJECT_SOURCE_DIR}")
add_dependencies(outputs_test gltape gltape_capture random_outputs shaded)
