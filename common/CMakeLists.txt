gltape_library(gltape_common)
target_compile_definitions(gltape_common PUBLIC GLTAPE_VERSION="${PROJECT_VERSION}")
target_link_libraries(gltape_common PUBLIC gltape_facts absl::status absl::statusor absl::strings)
