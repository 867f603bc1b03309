# find_package(gltape) gives the imported program gltape::gltape, and:
#
#   gltape_add_test(NAME name COMMAND program [argument...] [OPTION...])
#   gltape_add_test(NAME name TAPE file [OPTION...])
#       A CTest test of one case. `program` may be an executable target.
#       FRAMES range, TIMEOUT seconds, LEVELS levels, PIXELS count, IGNORE region...,
#       FAIL_ON kind..., DRIVER driver, GL level, UNTIL idle, ENVIRONMENT name=value...,
#       WORKING_DIRECTORY folder and BASELINE file are the keys of a suite. BASELINE defaults to
#       baselines/NAME.gltape.
#
#   gltape_add_test(NAME name SUITE file [CASES pattern...] [TARGETS target...]
#                   [ENVIRONMENT name=value...])
#       A CTest test of a suite file. Its commands find the programs of TARGETS on PATH.
#
# With KEEP_DISPLAY, either form draws on your own display, not on an Xvfb for each case.
#
# Paths are relative to the current source folder. A test has the label `gltape`, and writes its
# reports to gltape/NAME.html and gltape/NAME.xml in the current build folder. The target
# gltape_update accepts what every test draws as its baseline.
cmake_policy(PUSH)
cmake_policy(VERSION 3.16...3.25)

if(NOT TARGET gltape::gltape)
  get_filename_component(_gltape_program "${CMAKE_CURRENT_LIST_DIR}/../../../bin/gltape" ABSOLUTE)
  add_executable(gltape::gltape IMPORTED)
  set_target_properties(gltape::gltape PROPERTIES IMPORTED_LOCATION "${_gltape_program}")
  unset(_gltape_program)
endif()

# Sets `result` to the remaining arguments as TOML strings, with commas between them.
function(_gltape_quote result)
  set(quoted "")
  foreach(text IN LISTS ARGN)
    string(REGEX REPLACE "([\\\\\"])" "\\\\\\1" text "${text}")
    string(REPLACE "\n" "\\n" text "${text}")
    list(APPEND quoted "\"${text}\"")
  endforeach()
  list(JOIN quoted ", " quoted)
  set(${result} "${quoted}" PARENT_SCOPE)
endfunction()

# Writes the caller's arg_* variables as a suite of one case.
function(_gltape_write_suite file)
  set(arg_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  if(DEFINED arg_WORKING_DIRECTORY)
    set(arg_DIRECTORY "${arg_WORKING_DIRECTORY}")
  endif()
  if(NOT DEFINED arg_BASELINE)
    set(arg_BASELINE_DIRECTORY baselines)
  endif()
  set(text "[[case]]\n")
  foreach(option NAME TAPE BASELINE BASELINE_DIRECTORY DIRECTORY FRAMES DRIVER GL UNTIL PIXELS
          COMMAND IGNORE FAIL_ON TIMEOUT LEVELS)
    if(NOT DEFINED arg_${option})
      continue()
    endif()
    set(value "${arg_${option}}")
    if(option MATCHES "TAPE|BASELINE|DIRECTORY" AND NOT value MATCHES "^\\$<")
      get_filename_component(value "${value}" ABSOLUTE)
    endif()
    if(option MATCHES "COMMAND|IGNORE|FAIL_ON")
      _gltape_quote(value "${value}")
      set(value "[${value}]")
    elseif(NOT option MATCHES "FRAMES|PIXELS|TIMEOUT|LEVELS" OR NOT value MATCHES "^[0-9.]+$")
      _gltape_quote(value "${value}")
    endif()
    string(TOLOWER "${option}" key)
    string(APPEND text "${key} = ${value}\n")
  endforeach()
  file(GENERATE OUTPUT "${file}" CONTENT "${text}")
endfunction()

function(gltape_add_test)
  set(case_values TAPE BASELINE FRAMES TIMEOUT LEVELS PIXELS DRIVER GL UNTIL WORKING_DIRECTORY)
  set(case_lists COMMAND IGNORE FAIL_ON)
  cmake_parse_arguments(PARSE_ARGV 0 arg "KEEP_DISPLAY" "NAME;SUITE;${case_values}"
                        "CASES;TARGETS;ENVIRONMENT;${case_lists}")
  if(DEFINED arg_UNPARSED_ARGUMENTS OR DEFINED arg_KEYWORDS_MISSING_VALUES)
    message(FATAL_ERROR "gltape_add_test: unknown, or without a value: "
                        "${arg_UNPARSED_ARGUMENTS} ${arg_KEYWORDS_MISSING_VALUES}")
  endif()
  if(NOT DEFINED arg_NAME OR NOT (DEFINED arg_SUITE OR DEFINED arg_COMMAND OR DEFINED arg_TAPE))
    message(FATAL_ERROR "gltape_add_test needs NAME, and one of COMMAND, TAPE and SUITE")
  endif()
  string(REGEX REPLACE "[^A-Za-z0-9_.+-]" "_" stem "${arg_NAME}")
  set(output "${CMAKE_CURRENT_BINARY_DIR}/gltape/${stem}")

  if(DEFINED arg_SUITE)
    foreach(option IN LISTS case_values case_lists)
      if(DEFINED arg_${option})
        message(FATAL_ERROR "gltape_add_test: with SUITE, ${option} belongs in the suite file")
      endif()
    endforeach()
    get_filename_component(suite "${arg_SUITE}" ABSOLUTE)
  else()
    if(DEFINED arg_COMMAND)
      list(POP_FRONT arg_COMMAND program)
      if(TARGET "${program}")
        list(APPEND arg_TARGETS "${program}")
        set(program "$<TARGET_FILE:${program}>")
      endif()
      list(PREPEND arg_COMMAND "${program}")
    endif()
    set(suite "${output}$<$<BOOL:$<CONFIG>>:-$<CONFIG>>.toml")
    _gltape_write_suite("${suite}")
  endif()

  set(check $<TARGET_FILE:gltape::gltape> check "${suite}")
  # As flags, they are also in the command that a failed test suggests.
  foreach(setting IN LISTS arg_ENVIRONMENT)
    list(APPEND check --env "${setting}")
  endforeach()
  if(arg_KEEP_DISPLAY)
    list(APPEND check --keep-display)
  endif()
  foreach(pattern IN LISTS arg_CASES)
    list(APPEND check --case "${pattern}")
  endforeach()
  foreach(target IN LISTS arg_TARGETS)
    list(APPEND check --path "$<TARGET_FILE_DIR:${target}>")
  endforeach()
  add_test(NAME "${arg_NAME}"
           COMMAND ${check} --html "${output}.html" --junit "${output}.xml" --out "${output}")
  set_tests_properties("${arg_NAME}" PROPERTIES LABELS gltape)

  if(NOT TARGET gltape_update)
    add_custom_target(gltape_update)
  endif()
  add_custom_target(gltape_update_${stem} COMMAND ${check} --update VERBATIM)
  if(DEFINED arg_TARGETS)
    add_dependencies(gltape_update_${stem} ${arg_TARGETS})
  endif()
  add_dependencies(gltape_update gltape_update_${stem})
endfunction()

cmake_policy(POP)
