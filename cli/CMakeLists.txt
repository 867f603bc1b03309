find_package(CLI11 REQUIRED)

# Suites and reports mostly wait for other processes, so optimising them would gain nothing.
file(GLOB unhurried CONFIGURE_DEPENDS commands/check.cc commands/merge.cc commands/view.cc manual/*.cc web/page/*.cc reports/*.cc
     suite/*.cc web/viewer/*.cc)
add_library(gltape_unhurried OBJECT ${unhurried})
gltape_unite(gltape_unhurried)
target_compile_options(gltape_unhurried PRIVATE -O0)
target_link_libraries(gltape_unhurried PUBLIC gltape_inspect CLI11::CLI11 absl::str_format)

file(GLOB sources CONFIGURE_DEPENDS *.cc commands/*.cc support/*.cc)
list(REMOVE_ITEM sources ${unhurried})
list(FILTER sources EXCLUDE REGEX "/allocation\\.cc$")
add_executable(gltape ${sources})
gltape_unite(gltape)
# CLI11 takes far longer to optimise than to run.
set_source_files_properties(main.cc PROPERTIES COMPILE_OPTIONS -O0)
target_link_libraries(gltape PRIVATE gltape_unhurried gltape_import)
if(NOT GLTAPE_SANITIZE)
  target_sources(gltape PRIVATE allocation.cc)  # A sanitizer has its own operator new.
  target_link_options(gltape PRIVATE -static-libstdc++ -static-libgcc)  # For a quicker start.
endif()

include(embed.cmake)
gltape_embed(gltape_unhurried web/page/page.css kPageStyle)
gltape_embed(gltape_unhurried web/page/lens.js kPageScript web/page/dom.js)
gltape_embed(gltape_unhurried web/viewer/viewer.html kViewerBody)
gltape_embed(gltape_unhurried web/viewer/viewer.css kViewerStyle)
gltape_embed(gltape_unhurried web/viewer/viewer.js kViewerScript
             web/viewer/basics.js web/viewer/calls.js web/viewer/film.js web/viewer/history.js web/viewer/figures.js
             web/viewer/nets.js web/viewer/call_list.js web/viewer/outputs.js web/viewer/picture_pane.js
             web/viewer/state_pane.js)
gltape_embed(gltape_unhurried reports/report.css kReportStyle)
gltape_embed(gltape_unhurried reports/report.js kReportScript reports/changes.js)
gltape_embed(gltape_unhurried manual/gltape.1.in kManPage)
gltape_embed(gltape_unhurried manual/completion.bash.in kBashCompletion)
gltape_embed(gltape_unhurried manual/completion.zsh.in kZshCompletion)
add_subdirectory(manual)
add_subdirectory(package)
