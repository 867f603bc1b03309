# The man page and the completions are what the built gltape says of itself. A build for another
# machine cannot ask it, and goes without them.
add_custom_target(gltape_manual ALL)
if(CMAKE_CROSSCOMPILING)
  return()
endif()

function(gltape_manual format folder name)
  set(file "${PROJECT_BINARY_DIR}/share/${folder}/${name}")
  file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/share/${folder}")
  add_custom_command(OUTPUT "${file}" COMMAND gltape --generate ${format} > "${file}" DEPENDS gltape)
  target_sources(gltape_manual PRIVATE "${file}")
  install(FILES "${file}" DESTINATION "share/${folder}")
endfunction()

gltape_manual(man man/man1 gltape.1)
gltape_manual(bash bash-completion/completions gltape)
gltape_manual(zsh zsh/site-functions _gltape)
