find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_executable(gltape ${sources})
target_link_libraries(gltape PRIVATE gltape_common CLI11::CLI11)
# CLI11 takes far longer to optimise than to run.
set_source_files_properties(main.cc PROPERTIES COMPILE_OPTIONS -O0)
