add_test(NAME Layout.Checks COMMAND /usr/bin/python3 -B "${CMAKE_CURRENT_SOURCE_DIR}/layout_test.py")
