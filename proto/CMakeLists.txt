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
gltape_generate(gltape_facts facts proto/call_id.h proto/counts.h proto/features.h)

add_custom_target(gltape_schema ALL)
gltape_generate(gltape_schema schema proto/tape.proto)
add_custom_command(OUTPUT "${GLTAPE_GENERATED}/proto/tape.proto" APPEND DEPENDS
                   "${CMAKE_CURRENT_SOURCE_DIR}/tape.proto.in")
