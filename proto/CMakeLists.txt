find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
find_file(GLTAPE_GL_XML gl.xml PATHS /usr/share/khronos-api NO_CMAKE_FIND_ROOT_PATH REQUIRED)
set(GLTAPE_PYTHON "${Python3_EXECUTABLE}" CACHE INTERNAL "")

# gltape_generate(TARGET EMITTER FILE...): adds what generator/emit_EMITTER.py writes to TARGET.
# The files are named relative to GLTAPE_GENERATED, which is on every include path.
function(gltape_generate target emitter)
  set(proto "${PROJECT_SOURCE_DIR}/proto")
  list(TRANSFORM ARGN PREPEND "${GLTAPE_GENERATED}/" OUTPUT_VARIABLE outputs)
  file(GLOB shared CONFIGURE_DEPENDS "${proto}/generator/*.py")
  list(FILTER shared EXCLUDE REGEX "/emit_[a-z_]*.py$")
  add_custom_command(
    OUTPUT ${outputs}
    COMMAND "${GLTAPE_PYTHON}" -B -m generator ${emitter} --registry "${GLTAPE_GL_XML}"
            --out "${GLTAPE_GENERATED}"
    DEPENDS ${shared} "${proto}/generator/emit_${emitter}.py" "${proto}/calls.txt" "${GLTAPE_GL_XML}"
    WORKING_DIRECTORY "${proto}"
    COMMENT "Generating ${emitter} from the table of calls"
    VERBATIM)
  target_sources(${target} PRIVATE ${outputs})
endfunction()

add_library(gltape_facts INTERFACE)
gltape_generate(gltape_facts facts proto/call_id.h proto/counts.h proto/family.h proto/features.h
                proto/limits.h)

add_custom_target(gltape_schema ALL)
gltape_generate(gltape_schema schema proto/tape.proto)
add_custom_command(OUTPUT "${GLTAPE_GENERATED}/proto/tape.proto" APPEND DEPENDS
                   "${CMAKE_CURRENT_SOURCE_DIR}/tape.proto.in")

# The messages of the commands' results.
find_program(GLTAPE_PROTOC protoc REQUIRED)
find_library(GLTAPE_PROTOBUF NAMES libprotobuf.a protobuf REQUIRED)
add_library(gltape_reports STATIC)
target_compile_options(gltape_reports PRIVATE -O0)  # They take far longer to optimise than to run.
target_link_libraries(gltape_reports PUBLIC ${GLTAPE_PROTOBUF})
file(GLOB schemas CONFIGURE_DEPENDS *.proto)
foreach(schema ${schemas})
  cmake_path(GET schema STEM name)
  set(outputs "${GLTAPE_GENERATED}/proto/${name}.pb.cc" "${GLTAPE_GENERATED}/proto/${name}.pb.h")
  add_custom_command(
    OUTPUT ${outputs}
    COMMAND "${GLTAPE_PROTOC}" "--cpp_out=${GLTAPE_GENERATED}" proto/${name}.proto
    DEPENDS "${schema}"
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
    VERBATIM)
  target_sources(gltape_reports PRIVATE ${outputs})
endforeach()
