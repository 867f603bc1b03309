file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
add_library(gltape_capture SHARED ${sources})
set_target_properties(gltape_capture PROPERTIES OUTPUT_NAME gltape)
gltape_generate(gltape_capture wrappers capture/wrappers.cc capture/other_wrappers.cc)
target_compile_definitions(gltape_capture PRIVATE GL_GLEXT_PROTOTYPES GLX_GLXEXT_PROTOTYPES)

# The library enters other people's processes, so it needs only the C library and exports only what
# it wraps. Debian's static Abseil cannot go into a shared library: hence the bare archive of
# common/, of which only the parts without Abseil will link.
add_dependencies(gltape_capture gltape_common)
set(exports "${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
target_link_libraries(gltape_capture PRIVATE gltape_facts "$<TARGET_FILE:gltape_common>"
                      "${GLTAPE_ZSTD}")
target_link_options(gltape_capture PRIVATE -static-libstdc++ -static-libgcc
                    "LINKER:--version-script=${exports},-Bsymbolic,--gc-sections,--as-needed")
set_target_properties(gltape_capture PROPERTIES LINK_DEPENDS "${exports}")
if(NOT GLTAPE_SANITIZE)
  target_link_options(gltape_capture PRIVATE "LINKER:-z,defs")
endif()

# With a program's start-up code the library can also be run, as its own writer process.
execute_process(COMMAND "${CMAKE_C_COMPILER}" -print-file-name=Scrt1.o
                OUTPUT_VARIABLE start_up OUTPUT_STRIP_TRAILING_WHITESPACE)
target_link_options(gltape_capture PRIVATE "${start_up}" "LINKER:--entry=_start")

# dlsym must end in a tail call, and both files run where a sanitizer's run time cannot.
set_source_files_properties(loader/dlsym.cc transport/spawn.cc PROPERTIES
                            COMPILE_OPTIONS "-O2;-fno-sanitize=all;-fno-stack-protector")
set_source_files_properties("${GLTAPE_GENERATED}/capture/other_wrappers.cc" PROPERTIES
                            COMPILE_OPTIONS "-O1")
