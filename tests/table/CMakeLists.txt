add_test(NAME Table.Checks COMMAND /usr/bin/python3 -B "${CMAKE_CURRENT_SOURCE_DIR}/table_test.py"
                                   "${GLTAPE_GL_XML}")
