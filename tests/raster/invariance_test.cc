// Random scenes in random states must give the same bits however they are drawn.
#include <gtest/gtest.h>

#include <cmath>
#include <random>
#include <set>

#include "tests/raster/canvas.h"
#include "tests/raster/instruction_sets.h"

namespace gltape::raster {
namespace {

// Uses only the generator's raw output, which the standard fixes.
class RandomScene {
 public:
  RandomScene(int seed, const DeviceOptions& options)
      : random_(seed),
        canvas_(150, 101, seed % 4 == 0 ? kSamples : 1, options),
        occluding_(seed % 4 == 1) {}

  std::vector<uint64_t> Hashes() {
    std::vector<uint64_t> hashes;
    for (int draw = 0; draw < 12; ++draw) {
      ChooseGeometryState();
      ChooseTextures();
      ChooseFragmentState();
      if (occluding_ && draw % 4 != 3)
        canvas_.fragment = {.fog = {},
                            .coverage = {},
                            .alpha_test = {},
                            .stencil = {},
                            .depth = {Compare::kLess, true},
                            .blend = {}};
      canvas_.Draw(AnyMesh());
      if (draw % 3 == 2) hashes.push_back(canvas_.Hash());
    }
    return hashes;
  }

 private:
  int Below(int limit) { return static_cast<int>(random_() % limit); }
  bool OneIn(int n) { return Below(n) == 0; }
  template <typename Enum>
  Enum Any(Enum last) {
    return static_cast<Enum>(Below(static_cast<int>(last) + 1));
  }
  float Between(float low, float high) {
    if (OneIn(3000)) return std::array{NAN, INFINITY, -1e30f, 1e-42f}[Below(4)];
    return low + (high - low) * static_cast<float>(Below(4096)) / 4096;
  }
  Vec4 AnyVec4(float low, float high) {
    return {Between(low, high), Between(low, high), Between(low, high), Between(low, high)};
  }

  void ChooseGeometryState() {
    canvas_.device.SetVertexState({.normals = Any(Normals::kNormalized),
                                   .clip_plane_count = OneIn(6) ? 1 : 0,
                                   .clip_planes = {Vec4{1, -1, 0, 20}}});
    Lighting lighting = {OneIn(2), OneIn(2), OneIn(2), OneIn(4), 0, AnyVec4(0, 0.2f), 2, {}};
    lighting.lights[0] = {{}, kWhite, kWhite, {1, 2, 3, 0}};
    lighting.lights[1] = {{}, kWhite, kWhite, {70, 50, 90, 1}, {0, 0, -1, 0}, 3, 40, {1, 0.01f, 0}};
    canvas_.device.SetLighting(lighting);
    for (Vec4& constant : canvas_.constants) constant = AnyVec4(0, 1);

    PrimitiveState& state = canvas_.primitive;
    state.flat = OneIn(4);
    state.point = {
        .size = Between(0, 9), .smooth = OneIn(4), .sprite = OneIn(4), .sprite_units = 1};
    state.line = {Between(0, 5), OneIn(4), OneIn(4), 0x3a5c, 2};
    state.polygon.culled[1] = OneIn(3);
    state.polygon.modes[0] = OneIn(5) ? Any(PolygonMode::kFill) : PolygonMode::kFill;
  }

  std::shared_ptr<Texture> AnyTexture() {
    auto texture = std::make_shared<Texture>();
    if (OneIn(3)) texture->type = Any(Texture::Type::kRectangle);
    if (OneIn(8)) texture->content = Any(Texture::Content::kDepthAsAlpha);
    if (OneIn(6)) texture->max_anisotropy = 4;
    texture->compares = OneIn(2);
    texture->magnify = Any(Filter::kLinear);
    texture->minify = Any(Filter::kLinear);
    texture->mip_filter = Any(MipFilter::kLinear);
    for (Wrap& wrap : texture->wrap) wrap = OneIn(2) ? Wrap::kRepeat : Any(Wrap::kClampToBorder);
    const Format& format = texture->content == Texture::Content::kColor ? kRgba8 : kDepth24Stencil8;
    const bool is_cube = texture->type == Texture::Type::kCube;
    for (int size = OneIn(2) ? 32 : 21; size > 0; size /= 2) {
      auto image = std::make_shared<Image>(size, texture->type == Texture::Type::k1D ? 1 : size,
                                           texture->type == Texture::Type::k3D ? 2 : 1, format);
      for (uint32_t& word : image->words) word = random_();
      texture->images.insert(texture->images.end(), is_cube ? 6 : 1, image);
    }
    return texture;
  }

  void ChooseTextures() {
    std::vector<TextureUnit> units(OneIn(4) ? 2 : Below(2));
    int index = 0;
    for (TextureUnit& unit : units) {
      unit.index = index++;
      unit.texture = AnyTexture();
      if (OneIn(4)) unit.coordinates.generate[0] = Any(TexGen::kNormal);
      unit.color = {Combiner::Function::kModulate, {{{Combiner::kPrevious}, {Combiner::kTexture}}}};
      unit.alpha = unit.color;
      if (OneIn(3)) unit.color.function = Any(Combiner::Function::kDot3WithAlpha);
      if (OneIn(3)) unit.alpha = {};
      if (OneIn(4)) unit.color = {Combiner::Function::kReplace, {{{Combiner::kTexture}}}};
    }
    canvas_.device.SetTextures(units);
  }

  void ChooseFragmentState() {
    using Factor = Blend::Factor;
    FragmentState state;
    if (OneIn(6)) state.scissor = {13, 7, 131, 90};
    if (OneIn(3)) state.fog = {Any(Fog::Mode::kExp2), 0, 1, 1, AnyVec4(0, 1)};
    if (OneIn(5)) state.alpha_test = {Compare::kGreater, 0.2f};
    if (OneIn(2)) state.depth = {Any(Compare::kAlways), OneIn(2)};
    if (OneIn(5)) {
      state.stencil = {.enabled = true,
                       .compare = Any(Compare::kAlways),
                       .on_fail = Any(StencilTest::Op::kDecrementWrap),
                       .on_pass = Any(StencilTest::Op::kDecrementWrap)};
    }
    state.adds_secondary_color = OneIn(5);
    if (OneIn(2)) {
      state.blend.color = {Factor::kSourceAlpha,
                           OneIn(2) ? Factor::kOne : Factor::kOneMinusSourceAlpha};
    } else if (OneIn(3)) {
      state.blend.color = {Any(Factor::kSourceAlphaSaturate), Any(Factor::kOneMinusConstantAlpha),
                           Any(Blend::Equation::kMax)};
    }
    state.blend.alpha = state.blend.color;
    canvas_.fragment = state;
  }

  Mesh AnyMesh() {
    Mesh mesh;
    const float size = std::array{3.0f, 20.0f, 150.0f}[Below(3)], texels = Between(0, 2);
    const bool in_perspective = OneIn(2), projected = OneIn(5);
    Vec4 place = {75, 50, 0.5, 1};
    for (int i = 0; i < 37; ++i) {
      place = {75 + (place.x - 75) / 2 + Between(-size, size),
               50 + (place.y - 50) / 2 + Between(-size, size), Between(-0.1f, 1.1f), 1};
      mesh.streams[kPosition].push_back(place * (in_perspective ? Between(0.3f, 3) : 1));
      mesh.streams[kNormal].push_back(AnyVec4(-1, 1));
      mesh.streams[kColor].push_back(AnyVec4(0, 1.2f));
      mesh.streams[kTexCoord0].push_back(AnyVec4(-texels, texels));
      if (!projected) mesh.streams[kTexCoord0].back().w = 1;
    }
    if (OneIn(3)) mesh.streams[kColor].clear();
    mesh.Connect(Any(Topology::kPolygon), 0, mesh.vertex_count());
    return mesh;
  }

  std::mt19937 random_;
  Canvas canvas_;
  bool occluding_;  // Most draws only test depth, so much is hidden.
};

std::vector<uint64_t> HashesOfScenes(const DeviceOptions& options) {
  std::vector<uint64_t> all;
  for (int seed = 0; seed < 40; ++seed) {
    for (const uint64_t hash : RandomScene(seed, options).Hashes()) all.push_back(hash);
  }
  return all;
}

TEST(Invariance, ThreadsDoNotChangeThePixels) {
  const std::vector<uint64_t> expected = HashesOfScenes({.threads = 1});
  EXPECT_GT(std::set(expected.begin(), expected.end()).size(), expected.size() * 9 / 10);
  EXPECT_EQ(HashesOfScenes({.threads = 2}), expected);
  EXPECT_EQ(HashesOfScenes({.threads = 7}), expected);
}

TEST(Invariance, ShortcutsDoNotChangeThePixels) {
  EXPECT_EQ(HashesOfScenes({.threads = 1, .shortcuts = false}), HashesOfScenes({.threads = 1}));
}

using InvarianceOn = InstructionSetTest;

TEST_P(InvarianceOn, TheInstructionSetDoesNotChangeThePixels) {
  const std::vector<uint64_t> hashes = HashesOfScenes({.threads = 1});
  // It is compared with the simplest set, and that one with the best.
  LimitInstructionSet(GetParam() == "scalar" ? "avx512" : "scalar");
  if (InstructionSetInUse() == GetParam()) GTEST_SKIP() << "There is no other to compare with";
  EXPECT_EQ(hashes, HashesOfScenes({.threads = 1}));
}

INSTANTIATE_TEST_SUITE_P(, InvarianceOn, InvarianceOn::All(), InvarianceOn::NameOf);

TEST(Invariance, AnUnknownInstructionSetIsRefused) { EXPECT_FALSE(LimitInstructionSet("mmx")); }

}  // namespace
}  // namespace gltape::raster
