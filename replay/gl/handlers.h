// Every handler that the table of calls names.
#pragma once

#include "replay/gl/context.h"  // With the topics that have state.
#include "replay/gl/geometry/vertices.h"
