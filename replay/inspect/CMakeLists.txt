gltape_library(gltape_inspect)
target_link_libraries(gltape_inspect PUBLIC gltape_player gltape_reports)

# These are small beside the headers that they share.
file(GLOB view view/*.cc)
set_source_files_properties(${view} PROPERTIES UNITY_GROUP view)
set_target_properties(gltape_inspect PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
