# gltape_embed(TARGET FILE CONSTANT): makes the text of FILE, which is in the current source folder,
# available to TARGET. `#include "FOLDER/FILE.h"` then declares gltape::embedded::CONSTANT.
function(gltape_embed target file constant)
  set(source "${CMAKE_CURRENT_SOURCE_DIR}/${file}")
  cmake_path(RELATIVE_PATH source BASE_DIRECTORY "${PROJECT_SOURCE_DIR}" OUTPUT_VARIABLE name)
  set(header "${GLTAPE_GENERATED}/${name}.h")
  add_custom_command(
    OUTPUT "${header}"
    COMMAND "${CMAKE_COMMAND}" "-DSOURCE=${source}" "-DHEADER=${header}" "-DCONSTANT=${constant}"
            -P "${CMAKE_CURRENT_FUNCTION_LIST_FILE}"
    DEPENDS "${source}" "${CMAKE_CURRENT_FUNCTION_LIST_FILE}"
    COMMENT "Embedding ${name}"
    VERBATIM)
  target_sources(${target} PRIVATE "${header}")
endfunction()

if(CMAKE_SCRIPT_MODE_FILE)
  file(READ "${SOURCE}" text)
  file(WRITE "${HEADER}" "#pragma once

namespace gltape::embedded {
inline constexpr char ${CONSTANT}[] = R\"embedded(${text})embedded\";
}  // namespace gltape::embedded
")
endif()
