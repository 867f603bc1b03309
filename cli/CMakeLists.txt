find_package(CLI11 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
add_executable(gltape ${sources})
# CLI11 takes far longer to optimise than to run.
set_source_files_properties(main.cc PROPERTIES COMPILE_OPTIONS -O0)
target_link_libraries(gltape PRIVATE gltape_inspect CLI11::CLI11 absl::str_format)
if(NOT GLTAPE_SANITIZE)
  target_link_options(gltape PRIVATE -static-libstdc++ -static-libgcc)  # For a quicker start.
endif()
