find_package(GTest REQUIRED)
include(GoogleTest)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/bin")
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/lib")

add_custom_target(core_tests)

# gltape_test(NAME LABEL LIBRARY...): one GoogleTest program of the current folder's *.cc files.
# Tests labelled `core` need no display or driver, and also run under the sanitizers.
function(gltape_test name label)
  file(GLOB sources CONFIGURE_DEPENDS *.cc)
  add_executable(${name} ${sources})
  gltape_unite(${name})
  target_compile_options(${name} PRIVATE -O0)  # Tests take longer to optimise than to run.
  target_link_libraries(${name} PRIVATE GTest::gmock GTest::gtest_main ${ARGN})
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                       PROPERTIES LABELS ${label} TIMEOUT 300)
  if(label STREQUAL core)
    add_dependencies(core_tests ${name})
  endif()
endfunction()

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(suite ${suites})
  cmake_path(GET suite PARENT_PATH folder)
  add_subdirectory("${folder}")
endforeach()
