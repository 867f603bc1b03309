gltape_test(raster_test core gltape_raster)
