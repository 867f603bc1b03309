gltape_library(gltape_inspect)
target_link_libraries(gltape_inspect PUBLIC gltape_player gltape_reports)

# Their files are small beside the headers that they share.
foreach(folder explain trim verify view)
  file(GLOB sources ${folder}/*.cc)
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${folder})
endforeach()
set_target_properties(gltape_inspect PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
