find_package(CLI11 REQUIRED)
find_program(GLTAPE_PROTOC protoc REQUIRED)
find_library(GLTAPE_PROTOBUF NAMES libprotobuf.a protobuf REQUIRED)

set(report "${GLTAPE_GENERATED}/proto/report.pb")
add_custom_command(
  OUTPUT "${report}.cc" "${report}.h"
  COMMAND "${GLTAPE_PROTOC}" "--cpp_out=${GLTAPE_GENERATED}" proto/report.proto
  DEPENDS "${PROJECT_SOURCE_DIR}/proto/report.proto"
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  VERBATIM)

file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_executable(gltape ${sources} "${report}.cc")
# These take far longer to optimise than to run.
set_source_files_properties(main.cc "${report}.cc" PROPERTIES COMPILE_OPTIONS -O0)
target_link_libraries(gltape PRIVATE gltape_inspect CLI11::CLI11 absl::str_format
                      ${GLTAPE_PROTOBUF})
if(NOT GLTAPE_SANITIZE)
  target_link_options(gltape PRIVATE -static-libstdc++ -static-libgcc)  # For a quicker start.
endif()
