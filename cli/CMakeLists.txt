find_package(CLI11 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
if(GLTAPE_SANITIZE)
  list(FILTER sources EXCLUDE REGEX allocation)  # A sanitizer has its own operator new.
endif()
add_executable(gltape ${sources})
# CLI11 takes far longer to optimise than to run.
set_source_files_properties(main.cc PROPERTIES COMPILE_OPTIONS -O0)
target_link_libraries(gltape PRIVATE gltape_inspect gltape_import CLI11::CLI11 absl::str_format)
if(NOT GLTAPE_SANITIZE)
  target_link_options(gltape PRIVATE -static-libstdc++ -static-libgcc)  # For a quicker start.
endif()

# Suites and reports mostly wait for other processes, so optimising them would gain nothing.
file(GLOB unhurried check.cc merge.cc view.cc manual/*.cc page/*.cc reports/*.cc suite/*.cc
     viewer/*.cc)
set_source_files_properties(${unhurried} PROPERTIES COMPILE_OPTIONS -O0)
include(embed.cmake)
gltape_embed(gltape page/page.css kPageStyle)
gltape_embed(gltape page/lens.js kPageScript page/dom.js)
gltape_embed(gltape viewer/viewer.html kViewerBody)
gltape_embed(gltape viewer/viewer.css kViewerStyle)
gltape_embed(gltape viewer/viewer.js kViewerScript
             viewer/basics.js viewer/calls.js viewer/film.js viewer/history.js viewer/figures.js
             viewer/nets.js viewer/call_list.js viewer/picture_pane.js viewer/state_pane.js)
gltape_embed(gltape reports/report.css kReportStyle)
gltape_embed(gltape reports/report.js kReportScript)
gltape_embed(gltape manual/gltape.1.in kManPage)
gltape_embed(gltape manual/completion.bash.in kBashCompletion)
gltape_embed(gltape manual/completion.zsh.in kZshCompletion)
add_subdirectory(manual)
add_subdirectory(package)
