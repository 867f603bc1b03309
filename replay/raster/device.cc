#include "replay/raster/device.h"
