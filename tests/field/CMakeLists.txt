# `field` compiles these itself. Here they meet the warnings and the linters.
add_library(field_sources OBJECT calls.c home.c long.c pin.c viewer.c)

# field_test(NAME ARGUMENT...): a quick part of a measurement.
function(field_test name)
  add_test(NAME Field.${name} COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/field" ${ARGN})
  set_tests_properties(Field.${name} PROPERTIES LABELS field TIMEOUT 300 ENVIRONMENT_MODIFICATION
    "PATH=path_list_prepend:${PROJECT_BINARY_DIR}/bin;PYTHONDONTWRITEBYTECODE=set:1")
endfunction()

field_test(LitProgramsReplayToLlvmpipesPixels pixels gears boing morph3d)
field_test(TexturedProgramsReplayToLlvmpipesPixels pixels atlantis glplanet lavalite)
field_test(AProgramReplaysOnTheDriverToItsOwnPixels driver gears)
field_test(PiglitPassesOnLightingAndLists piglit light material dlist- texgen user-clip)
field_test(PiglitPassesOnPixelsAndTextures piglit scissor- copytexsub texredefine lodclamp
           "texwrap 2d" blend stencil-wrap clear-accum)
