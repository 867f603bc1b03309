add_subdirectory(diff)
