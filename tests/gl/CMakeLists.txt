gltape_test(gl_tests core gltape_gl)
