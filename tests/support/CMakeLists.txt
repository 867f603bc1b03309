# For tests that run programs: an X server, a scratch folder and a way to collect output.
gltape_library(gltape_test_support)
target_compile_options(gltape_test_support PRIVATE -O0)
target_compile_definitions(gltape_test_support PRIVATE GLTAPE_BUILD_FOLDER="${PROJECT_BINARY_DIR}")
set_property(SOURCE browser.cc PROPERTY COMPILE_DEFINITIONS GLTAPE_SOURCE_FOLDER="${PROJECT_SOURCE_DIR}")
