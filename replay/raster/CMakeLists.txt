find_package(hwy REQUIRED)
pkg_check_modules(xxhash REQUIRED IMPORTED_TARGET libxxhash)

gltape_library(gltape_raster)
target_link_libraries(gltape_raster PUBLIC Threads::Threads PRIVATE hwy::hwy PkgConfig::xxhash)

# The kernels need vectors of a size known when compiling, and of at least one 2x2 quad. So SVE is
# out, and the portable target is EMU128. Highway shuns that one in GCC before 12.3 for a fault in
# alias analysis, which the flag below avoids.
set(disabled HWY_SSSE3|HWY_AVX3_DL|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128)
if(GLTAPE_SANITIZE)
  # Instrumented kernels are slow to compile, and with no optimisation too slow to run.
  string(APPEND disabled |HWY_SSE4|HWY_AVX3)
  target_compile_options(gltape_raster PRIVATE -O1)
endif()
target_compile_definitions(gltape_raster PRIVATE HWY_BROKEN_EMU128=0
                           "HWY_DISABLED_TARGETS=(${disabled})")
target_compile_options(gltape_raster PRIVATE -fno-strict-aliasing)
if(CMAKE_SYSTEM_PROCESSOR STREQUAL aarch64)
  # Highway marks its NEON code "+crypto", and GCC will not inline that into an implicit
  # constructor without the mark. No kernel uses those instructions.
  target_compile_options(gltape_raster PRIVATE -march=armv8-a+crypto)
endif()
# Only a debugging build calls into libhwy: see instruction_set.h.
target_link_options(gltape_raster INTERFACE LINKER:--as-needed)
