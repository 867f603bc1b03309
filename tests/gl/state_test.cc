// Errors, queries, the attribute stacks and the listing: all that the description of state drives.
#include <climits>
#include <map>

#include "replay/gl/state/variables.h"
#include "tests/gl/fixture.h"

namespace gltape::gl {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;

class StateTest : public GlTest {
 protected:
  std::map<std::string, std::vector<double>> Listing() {
    std::map<std::string, std::vector<double>> listing;
    VisitState(gl, [&](const StateEntry& entry) {
      const std::string key = std::string(entry.owner) + "/" + std::string(entry.name);
      EXPECT_FALSE(listing.contains(key)) << key;
      listing[key].assign(entry.values.begin(), entry.values.end());
    });
    return listing;
  }
  static std::vector<const Variable*> Variables() {
    std::vector<const Variable*> all;
    for (const StateTable* table : StateTables()) {
      for (const Variable& variable : table->variables) {
        if (variable.use != Variable::Use::kSavedOnly) all.push_back(&variable);
      }
    }
    return all;
  }
  void FlipEverySwitch() {
    for (const Variable* variable : Variables()) {
      if (variable->use != Variable::Use::kSwitch) continue;
      (api::IsEnabled(gl, variable->pname) ? api::Disable : api::Enable)(gl, variable->pname);
    }
  }
};

TEST_F(StateTest, OnlyTheFirstErrorIsKept) {
  api::Enable(gl, GL_LINE_WIDTH);
  api::LineWidth(gl, 0);
  EXPECT_EQ(Error(), GL_INVALID_ENUM);
  EXPECT_EQ(Error(), GL_NO_ERROR);
}

TEST_F(StateTest, BetweenBeginAndEndStateCannotChange) {
  api::Begin(gl, GL_POINTS);
  api::Enable(gl, GL_LIGHTING);
  EXPECT_EQ(Error(), GL_NO_ERROR);  // glGetError is refused too.
  api::End(gl);
  EXPECT_EQ(Error(), GL_INVALID_OPERATION);
  EXPECT_FALSE(api::IsEnabled(gl, GL_LIGHTING));
}

TEST_F(StateTest, EveryNameHasOneRowAndAnAnswer) {
  for (const Variable* variable : Variables()) {
    EXPECT_THAT(variable->name, ::testing::StartsWith("GL_"));
    EXPECT_EQ(FindVariable(variable->pname), variable) << variable->name;
    EXPECT_FALSE(GetFloats(variable->pname).empty()) << variable->name;
  }
  EXPECT_THAT(GetFloats(GL_AMBIENT), IsEmpty());
  EXPECT_EQ(Error(), GL_INVALID_ENUM);
}

TEST_F(StateTest, AnswersConvertAsTheSpecificationSays) {
  api::Normal3f(gl, 1, -1, 0);
  api::LineWidth(gl, 2.5f);
  EXPECT_THAT(GetInts(GL_CURRENT_NORMAL), ElementsAre(INT_MAX, INT_MIN, 0));
  EXPECT_THAT(Ask<GLboolean>(api::GetBooleanv, GL_CURRENT_NORMAL), ElementsAre(1, 1, 0));
  EXPECT_THAT(GetInts(GL_LINE_WIDTH), ElementsAre(3));
  EXPECT_THAT(Ask<GLdouble>(api::GetDoublev, GL_POLYGON_MODE), ElementsAre(GL_FILL, GL_FILL));
}

TEST_F(StateTest, IntegerColorsAreNormalizedButCoordinatesAreNot) {
  api::Color4b(gl, 127, -128, 0, 127);
  EXPECT_THAT(GetFloats(GL_CURRENT_COLOR), ElementsAre(1, -1, 1.0f / 255, 1));
  api::Color3us(gl, 65535, 0, 0);
  EXPECT_THAT(GetFloats(GL_CURRENT_COLOR), ElementsAre(1, 0, 0, 1));
  api::MultiTexCoord1s(gl, GL_TEXTURE2, 300);
  EXPECT_THAT(GetFloats(GL_CURRENT_TEXTURE_COORDS), ElementsAre(0, 0, 0, 1));
  api::ActiveTexture(gl, GL_TEXTURE2);
  EXPECT_THAT(GetFloats(GL_CURRENT_TEXTURE_COORDS), ElementsAre(300, 0, 0, 1));
}

TEST_F(StateTest, OnlyHintsAreHinted) {
  api::Hint(gl, GL_FOG_HINT, GL_NICEST);
  EXPECT_THAT(GetInts(GL_FOG_HINT), ElementsAre(GL_NICEST));
  api::Hint(gl, GL_FOG_MODE, GL_NICEST);
  EXPECT_EQ(Error(), GL_INVALID_ENUM);
  api::Hint(gl, GL_FOG_HINT, GL_LINEAR);
  EXPECT_EQ(Error(), GL_INVALID_ENUM);
}

TEST_F(StateTest, PoppingEverythingRestoresTheWholeListing) {
  const auto before = Listing();
  api::PushAttrib(gl, GL_ALL_ATTRIB_BITS);
  api::PushClientAttrib(gl, GL_CLIENT_ALL_ATTRIB_BITS);
  api::ActiveTexture(gl, GL_TEXTURE3);
  api::ClientActiveTexture(gl, GL_TEXTURE4);
  FlipEverySwitch();
  api::Color3f(gl, 0, 1, 0);
  api::WindowPos2i(gl, 3, 4);
  api::Materialf(gl, GL_BACK, GL_SHININESS, 5);
  api::Lightf(gl, GL_LIGHT2, GL_SPOT_CUTOFF, 5);
  api::TexGeni(gl, GL_T, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP);
  api::ClipPlane(gl, GL_CLIP_PLANE1, std::vector<double>{1, 2, 3, 4});
  api::Viewport(gl, 1, 2, 3, 4);
  api::TexCoordPointer(gl, 2, GL_INT, 12, 0);
  api::MapGrid1f(gl, 3, 1, 2);
  EXPECT_NE(Listing(), before);
  api::PopClientAttrib(gl);
  api::PopAttrib(gl);
  EXPECT_EQ(Listing(), before);
}

TEST_F(StateTest, AGroupRestoresOnlyItsOwnState) {
  api::PushAttrib(gl, GL_ENABLE_BIT | GL_LINE_BIT);
  api::LineWidth(gl, 3);
  api::PointSize(gl, 4);
  api::Enable(gl, GL_POINT_SMOOTH);
  api::EnableClientState(gl, GL_COLOR_ARRAY);
  api::PopAttrib(gl);
  EXPECT_THAT(GetInts(GL_LINE_WIDTH), ElementsAre(1));
  EXPECT_THAT(GetInts(GL_POINT_SIZE), ElementsAre(4));
  EXPECT_FALSE(api::IsEnabled(gl, GL_POINT_SMOOTH));
  EXPECT_TRUE(api::IsEnabled(gl, GL_COLOR_ARRAY));
}

TEST_F(StateTest, PoppedStateReachesThePixels) {
  api::PushAttrib(gl, GL_CURRENT_BIT | GL_VIEWPORT_BIT);
  api::Color3f(gl, 1, 0, 0);
  api::Viewport(gl, 0, 0, 1, 1);
  Fill();
  api::PopAttrib(gl);
  Fill();
  EXPECT_EQ(Pixel(), Rgba(255, 255, 255));
}

TEST_F(StateTest, TheAttributeStackHasBothEnds) {
  api::PopAttrib(gl);
  EXPECT_EQ(Error(), GL_STACK_UNDERFLOW);
  for (int i = 0; i < 16; ++i) api::PushAttrib(gl, 0);
  EXPECT_EQ(Error(), GL_NO_ERROR);
  api::PushAttrib(gl, 0);
  EXPECT_EQ(Error(), GL_STACK_OVERFLOW);
}

TEST_F(StateTest, GroupsCopyToAnotherContext) {
  Context other(system);
  api::LineWidth(other, 3);
  api::PointSize(other, 4);
  CopyAttributes(other, gl, GL_LINE_BIT);
  EXPECT_THAT(GetInts(GL_LINE_WIDTH), ElementsAre(3));
  EXPECT_THAT(GetInts(GL_POINT_SIZE), ElementsAre(1));
}

TEST_F(StateTest, TheListingNamesEachOwnerEvenInsideBegin) {
  api::Translatef(gl, 5, 0, 0);
  api::PushMatrix(gl);
  api::Enable(gl, GL_COLOR_MATERIAL);
  api::Begin(gl, GL_POINTS);
  api::Color3f(gl, 0, 1, 0);
  const auto listing = Listing();
  api::End(gl);
  EXPECT_THAT(listing.at("GL_BACK material/GL_DIFFUSE"), ElementsAre(0, 1, 0, 1));
  EXPECT_THAT(listing.at("GL_LIGHT3/GL_SPOT_CUTOFF"), ElementsAre(180));
  EXPECT_THAT(listing.at("GL_MAP2_NORMAL/GL_COEFF"), ElementsAre(0, 0, 1));
  EXPECT_THAT(listing.at("GL_TEXTURE7/GL_TEXTURE_GEN_S"), ElementsAre(0));
  EXPECT_EQ(listing.at("GL_MODELVIEW stack/matrix 1")[12], 5);
}

}  // namespace
}  // namespace gltape::gl
