# gltape_embed(TARGET FILE CONSTANT [MODULE...]): makes the text of FILE, which is in the current
# source folder, available to TARGET. `#include "FOLDER/FILE.h"` then declares
# gltape::embedded::CONSTANT.
#
# For JavaScript, the MODULEs come before FILE. All lose their `import` lines, and become one module.
function(gltape_embed target file constant)
  set(source "${CMAKE_CURRENT_SOURCE_DIR}/${file}")
  cmake_path(RELATIVE_PATH source BASE_DIRECTORY "${PROJECT_SOURCE_DIR}" OUTPUT_VARIABLE name)
  set(header "${GLTAPE_GENERATED}/${name}.h")
  list(TRANSFORM ARGN PREPEND "${CMAKE_CURRENT_SOURCE_DIR}/" OUTPUT_VARIABLE sources)
  list(APPEND sources "${source}")
  add_custom_command(
    OUTPUT "${header}"
    COMMAND "${CMAKE_COMMAND}" "-DSOURCES=${sources}" "-DHEADER=${header}" "-DCONSTANT=${constant}"
            -P "${CMAKE_CURRENT_FUNCTION_LIST_FILE}"
    DEPENDS ${sources} "${CMAKE_CURRENT_FUNCTION_LIST_FILE}"
    COMMENT "Embedding ${name}"
    VERBATIM)
  target_sources(${target} PRIVATE "${header}")
endfunction()

if(CMAKE_SCRIPT_MODE_FILE)
  foreach(source ${SOURCES})
    file(READ "${source}" part)
    if(source MATCHES "\\.js$")
      string(REGEX REPLACE "\nimport [^\n]*" "" part "${part}")
    endif()
    string(APPEND text "${part}")
  endforeach()
  file(WRITE "${HEADER}" "#pragma once

namespace gltape::embedded {
inline constexpr char ${CONSTANT}[] = R\"embedded(${text})embedded\";
}  // namespace gltape::embedded
")
endif()
