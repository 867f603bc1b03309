// glMaterial, glGetMaterial and glColorMaterial: their answers, errors and pixels.
#include <climits>
#include <cmath>

#include "tests/gl/fixture.h"

namespace gltape::gl {
namespace {

using ::testing::ElementsAre;
using ::testing::FloatEq;
using ::testing::FloatNear;
using ::testing::IsEmpty;

constexpr std::array<GLenum, 2> kFaces = {GL_FRONT, GL_BACK};
constexpr std::array<GLenum, 4> kColorNames = {GL_AMBIENT, GL_DIFFUSE, GL_SPECULAR, GL_EMISSION};

class MaterialTest : public GlTest {
 protected:
  using GlTest::GlTest;

  Floats Get(GLenum face, GLenum pname) { return Ask<GLfloat>(api::GetMaterialfv, face, pname); }
  Ints GetAsInts(GLenum pname) { return Ask<GLint>(api::GetMaterialiv, GL_FRONT, pname); }
  void Set(GLenum face, GLenum pname, const Floats& values) {
    api::Materialfv(gl, face, pname, values);
  }
  // Both faces' values, one after the other.
  Floats All() {
    Floats all;
    for (const GLenum face : kFaces) {
      for (const GLenum pname :
           {GL_AMBIENT, GL_DIFFUSE, GL_SPECULAR, GL_EMISSION, GL_SHININESS, GL_COLOR_INDEXES}) {
        for (const float value : Get(face, pname)) all.push_back(value);
      }
    }
    return all;
  }
  // One white light from the viewer, and no ambient light.
  void LightFromTheFront() {
    api::Enable(gl, GL_LIGHTING);
    api::Enable(gl, GL_LIGHT0);
    api::LightModelfv(gl, GL_LIGHT_MODEL_AMBIENT, Floats{0, 0, 0, 1});
  }
  void FillClockwise() { Draw(GL_QUADS, {-1, -1, -1, 1, 1, 1, 1, -1}); }

  const Floats red = {1, 0, 0, 1}, green = {0, 1, 0, 1}, odd = {0.1f, 0.2f, 0.3f, 0.4f};
};

TEST_F(MaterialTest, BothFacesStartWithTheSpecifiedValues) {
  for (const GLenum face : kFaces) {
    EXPECT_THAT(Get(face, GL_AMBIENT), ElementsAre(0.2f, 0.2f, 0.2f, 1));
    EXPECT_THAT(Get(face, GL_DIFFUSE), ElementsAre(0.8f, 0.8f, 0.8f, 1));
    EXPECT_THAT(Get(face, GL_SPECULAR), ElementsAre(0, 0, 0, 1));
    EXPECT_THAT(Get(face, GL_EMISSION), ElementsAre(0, 0, 0, 1));
    EXPECT_THAT(Get(face, GL_SHININESS), ElementsAre(0));
    EXPECT_THAT(Get(face, GL_COLOR_INDEXES), ElementsAre(0, 1, 1));
  }
}

TEST_F(MaterialTest, SetsOnlyTheNamedFace) {
  for (const GLenum pname : kColorNames) {
    Set(GL_FRONT_AND_BACK, pname, odd);
    Set(GL_FRONT, pname, red);
    EXPECT_EQ(Get(GL_BACK, pname), odd);
    Set(GL_BACK, pname, green);
    EXPECT_EQ(Get(GL_FRONT, pname), red);
    EXPECT_EQ(Get(GL_BACK, pname), green);
  }
}

TEST_F(MaterialTest, AmbientAndDiffuseSetsBothAndNothingElse) {
  Set(GL_FRONT, GL_AMBIENT_AND_DIFFUSE, odd);
  EXPECT_EQ(Get(GL_FRONT, GL_AMBIENT), odd);
  EXPECT_EQ(Get(GL_FRONT, GL_DIFFUSE), odd);
  EXPECT_THAT(Get(GL_FRONT, GL_SPECULAR), ElementsAre(0, 0, 0, 1));
}

TEST_F(MaterialTest, ShininessTakesAllFourForms) {
  api::Materialf(gl, GL_FRONT, GL_SHININESS, 1.5f);
  EXPECT_THAT(Get(GL_FRONT, GL_SHININESS), ElementsAre(1.5f));
  api::Materiali(gl, GL_FRONT, GL_SHININESS, 128);
  EXPECT_THAT(Get(GL_FRONT, GL_SHININESS), ElementsAre(128));
  api::Materialiv(gl, GL_FRONT, GL_SHININESS, Ints{7});
  EXPECT_THAT(Get(GL_FRONT, GL_SHININESS), ElementsAre(7));
  Set(GL_FRONT, GL_SHININESS, {0});
  EXPECT_THAT(Get(GL_FRONT, GL_SHININESS), ElementsAre(0));
}

TEST_F(MaterialTest, ShininessOutOfRangeIsRefused) {
  const Floats before = All();
  for (const float value : {-0.001f, 128.001f, INFINITY, NAN}) {
    api::Materialf(gl, GL_FRONT_AND_BACK, GL_SHININESS, value);
    EXPECT_EQ(Error(), GL_INVALID_VALUE) << value;
  }
  EXPECT_EQ(All(), before);
}

TEST_F(MaterialTest, AnUnknownFaceOrNameIsRefused) {
  const Floats before = All();
  Set(GL_LEFT, GL_DIFFUSE, red);
  EXPECT_EQ(Error(), GL_INVALID_ENUM);
  Set(GL_FRONT, GL_POSITION, {});
  EXPECT_EQ(Error(), GL_INVALID_ENUM);
  EXPECT_EQ(All(), before);
}

TEST_F(MaterialTest, TheScalarFormsTakeOnlyShininess) {
  const Floats before = All();
  for (const GLenum pname : {GL_AMBIENT, GL_AMBIENT_AND_DIFFUSE, GL_EMISSION, GL_COLOR_INDEXES}) {
    api::Materialf(gl, GL_FRONT, pname, 1);
    EXPECT_EQ(Error(), GL_INVALID_ENUM);
    api::Materiali(gl, GL_FRONT, pname, 1);
    EXPECT_EQ(Error(), GL_INVALID_ENUM);
  }
  EXPECT_EQ(All(), before);
}

TEST_F(MaterialTest, TooFewValuesAreReportedAndNotRead) {
  const Floats before = All();
  Set(GL_FRONT, GL_DIFFUSE, {1, 0, 0});
  EXPECT_THAT(Shortfalls(), ElementsAre("glMaterialfv"));
  EXPECT_EQ(All(), before);
}

TEST_F(MaterialTest, IntegerColorsMapLinearlyButIndexesDoNot) {
  api::Materialiv(gl, GL_FRONT, GL_DIFFUSE, Ints{INT_MAX, INT_MIN, INT_MAX / 2, 0});
  EXPECT_THAT(Get(GL_FRONT, GL_DIFFUSE), ElementsAre(1, -1, FloatEq(0.5f), FloatNear(0, 1e-9f)));
  api::Materialiv(gl, GL_FRONT, GL_COLOR_INDEXES, Ints{-3, 40, 500});
  EXPECT_THAT(Get(GL_FRONT, GL_COLOR_INDEXES), ElementsAre(-3, 40, 500));
}

TEST_F(MaterialTest, NothingIsClamped) {
  Set(GL_FRONT, GL_EMISSION, {-2, 7, 1.5f, -0.5f});
  EXPECT_THAT(Get(GL_FRONT, GL_EMISSION), ElementsAre(-2, 7, 1.5f, -0.5f));
}

TEST_F(MaterialTest, ColorsAsIntegersSpanTheRangeAndSaturate) {
  Set(GL_FRONT, GL_AMBIENT, {1, -1, 0, 0.5f});
  EXPECT_THAT(GetAsInts(GL_AMBIENT), ElementsAre(INT_MAX, INT_MIN, 0, INT_MAX / 2));
  Set(GL_FRONT, GL_AMBIENT, {1.5f, -1.5f, INFINITY, NAN});
  EXPECT_THAT(GetAsInts(GL_AMBIENT), ElementsAre(INT_MAX, INT_MIN, INT_MAX, 0));
}

TEST_F(MaterialTest, OtherValuesAsIntegersRoundHalvesAwayFromZero) {
  Set(GL_FRONT, GL_SHININESS, {2.5f});
  EXPECT_THAT(GetAsInts(GL_SHININESS), ElementsAre(3));
  Set(GL_FRONT, GL_COLOR_INDEXES, {-2.5f, 0.49f, 0.5f});
  EXPECT_THAT(GetAsInts(GL_COLOR_INDEXES), ElementsAre(-3, 0, 1));
}

TEST_F(MaterialTest, AQueryNamesOneFaceAndOneValue) {
  EXPECT_THAT(Get(GL_FRONT_AND_BACK, GL_DIFFUSE), IsEmpty());
  EXPECT_EQ(Error(), GL_INVALID_ENUM);
  EXPECT_THAT(Get(GL_FRONT, GL_AMBIENT_AND_DIFFUSE), IsEmpty());
  EXPECT_EQ(Error(), GL_INVALID_ENUM);
  EXPECT_THAT(GetAsInts(GL_POSITION), IsEmpty());
  EXPECT_EQ(Error(), GL_INVALID_ENUM);
}

TEST_F(MaterialTest, BetweenBeginAndEndItCanBeSetButNotQueried) {
  api::Begin(gl, GL_POINTS);
  Set(GL_FRONT, GL_DIFFUSE, red);
  EXPECT_EQ(gl.error, GL_NO_ERROR);
  EXPECT_THAT(Get(GL_FRONT, GL_DIFFUSE), IsEmpty());
  api::End(gl);
  EXPECT_EQ(Error(), GL_INVALID_OPERATION);
  EXPECT_EQ(Get(GL_FRONT, GL_DIFFUSE), red);
}

TEST_F(MaterialTest, InAListItsEffectAndItsErrorWaitForTheCall) {
  api::NewList(gl, 1, GL_COMPILE);
  Set(GL_FRONT, GL_DIFFUSE, red);
  api::Materialf(gl, GL_FRONT, GL_SHININESS, 200);
  api::EndList(gl);
  EXPECT_EQ(Error(), GL_NO_ERROR);
  EXPECT_THAT(Get(GL_FRONT, GL_DIFFUSE), ElementsAre(0.8f, 0.8f, 0.8f, 1));
  api::CallList(gl, 1);
  EXPECT_EQ(Error(), GL_INVALID_VALUE);
  EXPECT_EQ(Get(GL_FRONT, GL_DIFFUSE), red);
}

TEST_F(MaterialTest, EveryTermReachesThePixels) {
  LightFromTheFront();
  api::LightModelfv(gl, GL_LIGHT_MODEL_AMBIENT, Floats{0.5f, 0.5f, 0.5f, 1});
  Set(GL_FRONT, GL_EMISSION, {0.2f, 0, 0, 0});
  Set(GL_FRONT, GL_AMBIENT, {0.4f, 0, 0, 0});
  Set(GL_FRONT, GL_DIFFUSE, {0, 0.75f, 0, 0.2f});
  Set(GL_FRONT, GL_SPECULAR, {0, 0, 1, 0});
  Set(GL_FRONT, GL_SHININESS, {2});
  api::Normal3f(gl, 0.6f, 0, 0.8f);
  Fill();
  // 0.2 + 0.5 * 0.4, 0.75 * 0.8, 0.8 squared, and the diffuse alpha.
  EXPECT_EQ(Pixel(), Rgba(102, 153, 163, 51));
}

TEST_F(MaterialTest, BetweenBeginAndEndItAppliesFromTheNextVertex) {
  LightFromTheFront();
  UseWindowCoordinates();
  Set(GL_FRONT, GL_DIFFUSE, red);
  api::Begin(gl, GL_POINTS);
  api::Vertex2f(gl, 0.5f, 0.5f);
  Set(GL_FRONT, GL_DIFFUSE, green);
  api::Vertex2f(gl, 1.5f, 0.5f);
  Set(GL_FRONT, GL_DIFFUSE, odd);
  api::End(gl);
  EXPECT_EQ(Pixel(0, 0), Rgba(255, 0, 0));
  EXPECT_EQ(Pixel(1, 0), Rgba(0, 255, 0));
}

TEST_F(MaterialTest, TheBackLightsOnlyBackFacingPolygonsOfTwoSidedLighting) {
  api::Enable(gl, GL_LIGHTING);
  api::LightModelfv(gl, GL_LIGHT_MODEL_AMBIENT, Floats{0, 0, 0, 1});
  Set(GL_FRONT, GL_EMISSION, red);
  Set(GL_BACK, GL_EMISSION, green);
  FillClockwise();
  EXPECT_EQ(Pixel(), Rgba(255, 0, 0));
  api::LightModeli(gl, GL_LIGHT_MODEL_TWO_SIDE, GL_TRUE);
  FillClockwise();
  EXPECT_EQ(Pixel(), Rgba(0, 255, 0));
  api::PointSize(gl, 4);
  Draw(GL_POINTS, {0, 0});
  EXPECT_EQ(Pixel(), Rgba(255, 0, 0));
  Fill();
  EXPECT_EQ(Pixel(0, 0), Rgba(255, 0, 0));
}

TEST_F(MaterialTest, IndexesDoNotLightAnRgbaWindow) {
  LightFromTheFront();
  Set(GL_FRONT, GL_COLOR_INDEXES, {10, 50, 90});
  Fill();
  EXPECT_EQ(Pixel(), Rgba(204, 204, 204));
}

class IndexLightingTest : public MaterialTest {
 protected:
  IndexLightingTest() : MaterialTest({.config = {.index_bits = 8}}) {}
  uint32_t Index() { return Pixel() & 0xff; }
};

// Section 2.14.5: the index is a + d (1 - s) (dm - a) + s (sm - a), and at most sm.
TEST_F(IndexLightingTest, IndexesLightTheWindowAndColorsDoNot) {
  LightFromTheFront();
  Set(GL_FRONT, GL_COLOR_INDEXES, {10, 60, 110});
  Set(GL_FRONT, GL_EMISSION, red);
  api::Normal3f(gl, 0.6f, 0, 0.8f);
  api::Lightfv(gl, GL_LIGHT0, GL_SPECULAR, Floats{0, 0, 0, 1});
  Fill();
  EXPECT_EQ(Index(), 50u);  // d = 0.8 and s = 0.
  api::Lightfv(gl, GL_LIGHT0, GL_SPECULAR, Floats{0.5f, 0.5f, 0.5f, 1});
  Set(GL_FRONT, GL_SHININESS, {1});
  Fill();
  EXPECT_EQ(Index(), 74u);  // s = 0.4.
  api::Lightfv(gl, GL_LIGHT0, GL_DIFFUSE, Floats{9, 9, 9, 1});
  Fill();
  EXPECT_EQ(Index(), 110u);
}

TEST_F(IndexLightingTest, WithoutLightingTheCurrentIndexIsDrawn) {
  api::Indexi(gl, 37);
  api::Color3f(gl, 1, 1, 1);
  Fill();
  EXPECT_EQ(Index(), 37u);
}

using ColorMaterialTest = MaterialTest;

TEST_F(ColorMaterialTest, StartsOffForAmbientAndDiffuseOfBothFaces) {
  EXPECT_FALSE(api::IsEnabled(gl, GL_COLOR_MATERIAL));
  EXPECT_THAT(GetInts(GL_COLOR_MATERIAL_FACE), ElementsAre(GL_FRONT_AND_BACK));
  EXPECT_THAT(GetInts(GL_COLOR_MATERIAL_PARAMETER), ElementsAre(GL_AMBIENT_AND_DIFFUSE));
}

TEST_F(ColorMaterialTest, ARefusedCallChangesNeitherFaceNorMode) {
  for (const GLenum mode : {GL_SHININESS, GL_COLOR_INDEXES, GL_POSITION}) {
    api::ColorMaterial(gl, GL_FRONT, mode);
    EXPECT_EQ(Error(), GL_INVALID_ENUM);
  }
  api::ColorMaterial(gl, GL_LEFT, GL_EMISSION);
  EXPECT_EQ(Error(), GL_INVALID_ENUM);
  api::Begin(gl, GL_POINTS);
  api::ColorMaterial(gl, GL_FRONT, GL_EMISSION);
  api::End(gl);
  EXPECT_EQ(Error(), GL_INVALID_OPERATION);
  EXPECT_THAT(GetInts(GL_COLOR_MATERIAL_FACE), ElementsAre(GL_FRONT_AND_BACK));
  EXPECT_THAT(GetInts(GL_COLOR_MATERIAL_PARAMETER), ElementsAre(GL_AMBIENT_AND_DIFFUSE));
}

TEST_F(ColorMaterialTest, OnlyTheChosenValuesFollowFromTheMomentOfEnabling) {
  api::Color4fv(gl, odd);
  for (const GLenum face : {GL_FRONT, GL_BACK, GL_FRONT_AND_BACK}) {
    for (const GLenum mode :
         {GL_AMBIENT, GL_DIFFUSE, GL_SPECULAR, GL_EMISSION, GL_AMBIENT_AND_DIFFUSE}) {
      TestContext expected;
      api::Materialfv(expected.gl, face, mode, odd);
      api::PushAttrib(gl, GL_LIGHTING_BIT);
      api::ColorMaterial(gl, face, mode);
      api::Enable(gl, GL_COLOR_MATERIAL);
      for (const GLenum side : kFaces) {
        for (const GLenum pname : kColorNames) {
          EXPECT_EQ(Get(side, pname), expected.Ask<GLfloat>(api::GetMaterialfv, side, pname));
        }
      }
      api::PopAttrib(gl);
    }
  }
}

TEST_F(ColorMaterialTest, MaterialCannotOverrideItAndTheLastColorStays) {
  api::Enable(gl, GL_COLOR_MATERIAL);
  api::Color4fv(gl, red);
  Set(GL_FRONT, GL_DIFFUSE, green);
  api::Disable(gl, GL_COLOR_MATERIAL);
  api::Color4fv(gl, odd);
  EXPECT_EQ(Get(GL_FRONT, GL_DIFFUSE), red);
  LightFromTheFront();
  Fill();
  EXPECT_EQ(Pixel(), Rgba(255, 0, 0));
}

TEST_F(ColorMaterialTest, ANewModeLeavesTheOldValueAtTheLastColor) {
  api::Enable(gl, GL_COLOR_MATERIAL);
  api::Color4fv(gl, red);
  api::ColorMaterial(gl, GL_FRONT, GL_SPECULAR);
  api::Color4fv(gl, green);
  EXPECT_EQ(Get(GL_FRONT, GL_DIFFUSE), red);
  EXPECT_EQ(Get(GL_FRONT, GL_SPECULAR), green);
}

TEST_F(ColorMaterialTest, PoppingTheSwitchKeepsTheLastColor) {
  api::PushAttrib(gl, GL_ENABLE_BIT);
  api::Enable(gl, GL_COLOR_MATERIAL);
  api::Color4fv(gl, red);
  api::PopAttrib(gl);
  api::Color4fv(gl, green);
  EXPECT_EQ(Get(GL_BACK, GL_AMBIENT), red);
}

TEST_F(ColorMaterialTest, EachVertexIsLitWithItsOwnColor) {
  LightFromTheFront();
  UseWindowCoordinates();
  api::Enable(gl, GL_COLOR_MATERIAL);
  api::Begin(gl, GL_POINTS);
  api::Color4fv(gl, red);
  api::Vertex2f(gl, 0.5f, 0.5f);
  api::Color4fv(gl, green);
  Set(GL_FRONT, GL_DIFFUSE, odd);
  api::Vertex2f(gl, 1.5f, 0.5f);
  api::End(gl);
  EXPECT_EQ(Pixel(0, 0), Rgba(255, 0, 0));
  EXPECT_EQ(Pixel(1, 0), Rgba(0, 255, 0));
}

using LightTest = MaterialTest;

TEST_F(LightTest, OnlyTheFirstLightStartsWhite) {
  EXPECT_THAT(Ask<GLfloat>(api::GetLightfv, GL_LIGHT0, GL_SPECULAR), ElementsAre(1, 1, 1, 1));
  EXPECT_THAT(Ask<GLfloat>(api::GetLightfv, GL_LIGHT7, GL_DIFFUSE), ElementsAre(0, 0, 0, 1));
  EXPECT_THAT(Ask<GLfloat>(api::GetLightfv, GL_LIGHT7 + 1, GL_DIFFUSE), IsEmpty());
  EXPECT_EQ(Error(), GL_INVALID_ENUM);
}

TEST_F(LightTest, PositionAndDirectionAreKeptInEyeCoordinates) {
  api::Translatef(gl, 1, 2, 3);
  api::Rotatef(gl, 90, 0, 0, 1);
  api::Lightiv(gl, GL_LIGHT1, GL_POSITION, Ints{1, 0, 0, 1});
  api::Lightfv(gl, GL_LIGHT1, GL_SPOT_DIRECTION, Floats{1, 0, 0});
  api::LoadIdentity(gl);
  EXPECT_THAT(Ask<GLfloat>(api::GetLightfv, GL_LIGHT1, GL_POSITION), ElementsAre(1, 3, 3, 1));
  EXPECT_THAT(Ask<GLfloat>(api::GetLightfv, GL_LIGHT1, GL_SPOT_DIRECTION), ElementsAre(0, 1, 0));
}

TEST_F(LightTest, ValuesOutOfRangeAreRefused) {
  for (const auto& [pname, value] : std::vector<std::pair<GLenum, float>>{
           {GL_SPOT_EXPONENT, 129}, {GL_SPOT_CUTOFF, 91}, {GL_LINEAR_ATTENUATION, -1}}) {
    api::Lightf(gl, GL_LIGHT0, pname, value);
    EXPECT_EQ(Error(), GL_INVALID_VALUE) << pname;
  }
}

}  // namespace
}  // namespace gltape::gl
