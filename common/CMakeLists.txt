# Static where Debian has the archive: each shared library adds to the start-up of every command.
find_library(GLTAPE_ZSTD NAMES libzstd.a zstd REQUIRED)
find_library(GLTAPE_PNG NAMES libpng16.a png REQUIRED)
find_library(GLTAPE_ZLIB NAMES libz.a z REQUIRED)

gltape_library(gltape_common)
gltape_generate(gltape_common descriptions common/calls/call_table.cc common/calls/enum_table.cc)
gltape_generate(gltape_common meanings common/calls/meaning_table.cc)
target_compile_definitions(gltape_common PUBLIC GLTAPE_VERSION="${PROJECT_VERSION}")
target_link_libraries(gltape_common PUBLIC gltape_facts absl::status absl::statusor absl::strings
                      PRIVATE ${GLTAPE_ZSTD} ${GLTAPE_PNG} ${GLTAPE_ZLIB})

# Abseil alone is 25 shared libraries, and its package has no switch for the archives beside them.
get_directory_property(imported DIRECTORY "${PROJECT_SOURCE_DIR}" IMPORTED_TARGETS)
list(FILTER imported INCLUDE REGEX "^absl::")
foreach(target ${imported})
  get_target_property(library ${target} IMPORTED_LOCATION_NONE)
  string(REGEX REPLACE "\\.so[.0-9]*$" ".a" archive "${library}")
  if(EXISTS "${archive}")
    set_target_properties(${target} PROPERTIES IMPORTED_LOCATION_NONE "${archive}")
  endif()
endforeach()
