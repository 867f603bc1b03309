cmake_minimum_required(VERSION 3.25)
project(gltape VERSION 0.2.0 LANGUAGES C CXX
        DESCRIPTION "Records OpenGL programs and replays them bit for bit")

option(BUILD_TESTING "Build the tests and benchmarks" ON)
set(GLTAPE_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_program(CCACHE ccache)
if(CCACHE)
  set(CMAKE_C_COMPILER_LAUNCHER "${CCACHE}")
  set(CMAKE_CXX_COMPILER_LAUNCHER "${CCACHE}")
endif()

# A fused multiply-add rounds once where the plain pair rounds twice, so it would change pixels.
add_compile_options(-Wall -Wextra -Wshadow -Werror -ffp-contract=off -fno-math-errno)
if(GLTAPE_SANITIZE)
  add_compile_options(-fsanitize=${GLTAPE_SANITIZE} -fno-sanitize-recover=all -g1)
  add_link_options(-fsanitize=${GLTAPE_SANITIZE})
endif()

# The build folder has the layout of an installation, so the parts find each other the same way.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
set(GLTAPE_GENERATED "${PROJECT_BINARY_DIR}/generated")
include_directories("${PROJECT_SOURCE_DIR}" "${GLTAPE_GENERATED}")

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(absl REQUIRED)

# gltape_library(NAME): a static library of the current folder's sources.
function(gltape_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
  add_library(${name} STATIC ${sources})
endfunction()

# gltape_unite(TARGET): compiles the sources that it has so far as one unit a folder, since most are
# small beside the headers that they share. Private names must then differ within a folder.
function(gltape_unite target)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    set_source_files_properties("${source}" PROPERTIES UNITY_GROUP "${group}")
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
endfunction()

if(BUILD_TESTING)
  enable_testing()
endif()
foreach(folder proto common capture replay/raster replay/gl replay/player replay/inspect
        replay/import replay/vendor cli)
  add_subdirectory(${folder})
endforeach()
include(scripts/install.cmake)
if(BUILD_TESTING)
  add_subdirectory(tests)
endif()
