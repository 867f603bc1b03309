# Static where Debian has the archive: each shared library adds to the start-up of every command.
find_library(GLTAPE_ZSTD NAMES libzstd.a zstd REQUIRED)
find_library(GLTAPE_PNG NAMES libpng16.a png REQUIRED)
find_library(GLTAPE_ZLIB NAMES libz.a z REQUIRED)

gltape_library(gltape_common)
gltape_generate(gltape_common descriptions common/call_table.cc common/enum_table.cc)
target_compile_definitions(gltape_common PUBLIC GLTAPE_VERSION="${PROJECT_VERSION}")
target_link_libraries(gltape_common PUBLIC gltape_facts absl::status absl::statusor absl::strings
                      PRIVATE ${GLTAPE_ZSTD} ${GLTAPE_PNG} ${GLTAPE_ZLIB})
