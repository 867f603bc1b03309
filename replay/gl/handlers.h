// Every handler that the table of calls names.
#pragma once

#include "replay/gl/context.h"  // With the topics that have state.
#include "replay/gl/fragment/occlusion.h"
#include "replay/gl/fragment/operations.h"
#include "replay/gl/framebuffer/accumulation.h"
#include "replay/gl/framebuffer/blit.h"
#include "replay/gl/framebuffer/clear.h"
#include "replay/gl/framebuffer/framebuffers.h"
#include "replay/gl/framebuffer/pixel_rectangles.h"
#include "replay/gl/framebuffer/renderbuffers.h"
#include "replay/gl/framebuffer/selected_buffers.h"
#include "replay/gl/framebuffer/texture_copies.h"
#include "replay/gl/geometry/vertices.h"
#include "replay/gl/pixels/bitmaps.h"
#include "replay/gl/pixels/modes.h"
#include "replay/gl/state/pixel_modes.h"
#include "replay/gl/texture/binding.h"
#include "replay/gl/texture/compressed.h"
#include "replay/gl/texture/environment.h"
#include "replay/gl/texture/images.h"
#include "replay/gl/texture/parameters.h"
