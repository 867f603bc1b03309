add_custom_target(generated_docs ALL)
gltape_generate(generated_docs supported docs/supported.md)
set(pages "${GLTAPE_GENERATED}/docs/supported.md" "${PROJECT_SOURCE_DIR}/docs/supported.md")

add_custom_target(update_docs COMMAND "${CMAKE_COMMAND}" -E copy ${pages})
add_dependencies(update_docs generated_docs)
add_test(NAME Docs.SupportedPageIsCurrent COMMAND diff -u ${pages})
