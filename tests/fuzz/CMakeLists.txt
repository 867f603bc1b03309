# libFuzzer targets, for a build with clang and GLTAPE_SANITIZE=address,undefined,fuzzer-no-link.
# tests/fuzz/run makes that build. In any other they are only compiled, for the linters.
add_library(fuzz_tape OBJECT EXCLUDE_FROM_ALL fuzz_tape.cc)
target_link_libraries(fuzz_tape PUBLIC gltape_common)

foreach(name reader_fuzzer player_fuzzer import_fuzzer)
  if(GLTAPE_SANITIZE MATCHES fuzzer-no-link)
    add_executable(${name} ${name}.cc)
    target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(${name} OBJECT EXCLUDE_FROM_ALL ${name}.cc)
  endif()
  target_link_libraries(${name} PRIVATE fuzz_tape)
endforeach()
target_link_libraries(player_fuzzer PRIVATE gltape_inspect)
if(GLTAPE_SANITIZE MATCHES fuzzer-no-link)
  # Tracing the comparisons made for each pixel would teach the fuzzer nothing, and is most of its time.
  target_compile_options(gltape_raster PRIVATE -fno-sanitize-coverage=trace-cmp)
endif()
target_link_libraries(import_fuzzer PRIVATE gltape_import)
