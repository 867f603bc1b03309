#include "replay/gl/pixels/pixel_format.h"

#include <GL/glext.h>

#include "replay/gl/table.h"

namespace gltape::gl {
namespace {

struct FormatRow {
  GLenum name;
  PixelKind kind;
  int components;
  std::array<Channel, 4> channels{};
};

constexpr FormatRow kFormats[] = {
    {GL_RGBA, PixelKind::kColor, 4, {kRed, kGreen, kBlue, kAlpha}},
    {GL_RGB, PixelKind::kColor, 3, {kRed, kGreen, kBlue}},
    {GL_COLOR_INDEX, PixelKind::kIndex, 1},
    {GL_BGRA, PixelKind::kColor, 4, {kBlue, kGreen, kRed, kAlpha}},
    {GL_BGR, PixelKind::kColor, 3, {kBlue, kGreen, kRed}},
    {GL_ABGR_EXT, PixelKind::kColor, 4, {kAlpha, kBlue, kGreen, kRed}},
    {GL_LUMINANCE, PixelKind::kColor, 1, {kLuminance}},
    {GL_LUMINANCE_ALPHA, PixelKind::kColor, 2, {kLuminance, kAlpha}},
    {GL_RED, PixelKind::kColor, 1, {kRed}},
    {GL_GREEN, PixelKind::kColor, 1, {kGreen}},
    {GL_BLUE, PixelKind::kColor, 1, {kBlue}},
    {GL_ALPHA, PixelKind::kColor, 1, {kAlpha}},
    {GL_STENCIL_INDEX, PixelKind::kStencil, 1},
    {GL_DEPTH_COMPONENT, PixelKind::kDepth, 1},
    {GL_DEPTH_STENCIL, PixelKind::kDepthStencil, 2},
};

struct TypeRow {
  GLenum name;
  int size;
  int packed_components = 0;
  std::array<PixelFormat::Field, 4> fields{};
};

constexpr TypeRow kTypes[] = {
    {GL_UNSIGNED_BYTE, 1},
    {GL_BITMAP, 1},
    {GL_BYTE, 1},
    {GL_UNSIGNED_SHORT, 2},
    {GL_SHORT, 2},
    {GL_UNSIGNED_INT, 4},
    {GL_INT, 4},
    {GL_FLOAT, 4},
    {GL_UNSIGNED_BYTE_3_3_2, 1, 3, {{{5, 3}, {2, 3}, {0, 2}}}},
    {GL_UNSIGNED_BYTE_2_3_3_REV, 1, 3, {{{0, 3}, {3, 3}, {6, 2}}}},
    {GL_UNSIGNED_SHORT_5_6_5, 2, 3, {{{11, 5}, {5, 6}, {0, 5}}}},
    {GL_UNSIGNED_SHORT_5_6_5_REV, 2, 3, {{{0, 5}, {5, 6}, {11, 5}}}},
    {GL_UNSIGNED_SHORT_4_4_4_4, 2, 4, {{{12, 4}, {8, 4}, {4, 4}, {0, 4}}}},
    {GL_UNSIGNED_SHORT_4_4_4_4_REV, 2, 4, {{{0, 4}, {4, 4}, {8, 4}, {12, 4}}}},
    {GL_UNSIGNED_SHORT_5_5_5_1, 2, 4, {{{11, 5}, {6, 5}, {1, 5}, {0, 1}}}},
    {GL_UNSIGNED_SHORT_1_5_5_5_REV, 2, 4, {{{0, 5}, {5, 5}, {10, 5}, {15, 1}}}},
    {GL_UNSIGNED_INT_8_8_8_8, 4, 4, {{{24, 8}, {16, 8}, {8, 8}, {0, 8}}}},
    {GL_UNSIGNED_INT_8_8_8_8_REV, 4, 4, {{{0, 8}, {8, 8}, {16, 8}, {24, 8}}}},
    {GL_UNSIGNED_INT_10_10_10_2, 4, 4, {{{22, 10}, {12, 10}, {2, 10}, {0, 2}}}},
    {GL_UNSIGNED_INT_2_10_10_10_REV, 4, 4, {{{0, 10}, {10, 10}, {20, 10}, {30, 2}}}},
    {GL_UNSIGNED_INT_24_8, 4, 2, {{{8, 24}, {0, 8}}}},
};

GLenum MismatchError(const FormatRow& format, const TypeRow& type) {
  if (type.name == GL_BITMAP) {
    const bool indexes = format.kind == PixelKind::kIndex || format.kind == PixelKind::kStencil;
    return indexes ? GL_NO_ERROR : GL_INVALID_ENUM;
  }
  if (type.name == GL_UNSIGNED_INT_24_8) {
    return format.name == GL_DEPTH_STENCIL ? GL_NO_ERROR : GL_INVALID_OPERATION;
  }
  if (format.name == GL_DEPTH_STENCIL) return GL_INVALID_ENUM;
  if (type.packed_components == 0) return GL_NO_ERROR;
  const bool fits = type.packed_components == format.components && format.name != GL_BGR;
  return fits ? GL_NO_ERROR : GL_INVALID_OPERATION;
}

}  // namespace

PixelFormat ParsePixelFormat(GLenum format, GLenum type) {
  const FormatRow* format_row = FindRow(kFormats, format);
  const TypeRow* type_row = FindRow(kTypes, type);
  if (!type_row) return {.error = GL_INVALID_ENUM};
  // A packed type calls every format but its own a mismatch, even an unknown one.
  const bool is_packed = type_row->packed_components != 0;
  if (!format_row) return {.error = is_packed ? GLenum{GL_INVALID_OPERATION} : GL_INVALID_ENUM};
  return {.error = MismatchError(*format_row, *type_row),
          .name = format,
          .type = type,
          .kind = format_row->kind,
          .components = format_row->components,
          .channels = format_row->channels,
          .element_size = type_row->size,
          .fields = type_row->fields};
}

}  // namespace gltape::gl
