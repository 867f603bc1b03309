// The rules of materials and evaluator maps, through a tape. Each tape holds the answers that the
// reference pages call for, as a driver would have given them, and its replay must give the same.
#include <gmock/gmock.h>

#include <climits>

#include "replay/inspect/verify/verify.h"
#include "tests/common/tape_builder.h"

namespace gltape::testing {
namespace {

using inspect::Departure;

const Floats kRed = {1, 0, 0, 1}, kGreen = {0, 1, 0, 1}, kBlack = {0, 0, 0, 1};
const Floats kFirstAmbient = {0.2f, 0.2f, 0.2f, 1}, kFirstDiffuse = {0.8f, 0.8f, 0.8f, 1};
const Floats kUnread;  // The recorder reads nothing for a name that it does not know.

class RoundTripTest : public ::testing::Test, public TapeBuilder {
 protected:
  RoundTripTest() { OpenWindow(); }

  template <typename... Arguments>
  void Answer(CallId id, const Arguments&... arguments) {
    Add(id, arguments...);
    ++answers_;
  }
  void Material(GLenum face, GLenum pname, const Floats& values) {
    Answer(kGlGetMaterialfv, face, pname, values);
  }
  void Error(GLenum error) { Answer(kGlGetError, wire::Result{error}); }
  template <typename... Arguments>
  void Refused(GLenum error, CallId id, const Arguments&... arguments) {
    Add(id, arguments...);
    Error(error);
  }
  void Pixel(const char* rgb) {
    Answer(kGlReadPixels, 8, 8, 1, 1, GL_RGB, GL_UNSIGNED_BYTE, Data(rgb, 3));
  }

  void LightOnlyByEmission() {
    Add(kGlEnable, GL_LIGHTING);
    Add(kGlLightModelfv, GL_LIGHT_MODEL_AMBIENT, kBlack);
  }

  void TearDown() override {
    Error(GL_NO_ERROR);
    const absl::StatusOr<inspect::Verification> result = inspect::Verify(*OpenTape(Finish()));
    ASSERT_TRUE(result.ok()) << result.status();
    for (const inspect::Finding& finding : result->differences) {
      ADD_FAILURE() << finding.call << " " << finding.call_text << " gave " << finding.replay;
    }
    EXPECT_EQ(result->answers, answers_);
    std::vector<Departure> deviations;
    for (const auto& [deviation, known] : result->deviations) deviations.push_back(deviation);
    EXPECT_EQ(deviations, expected_deviations);
  }

  std::vector<Departure> expected_deviations;

 private:
  uint64_t answers_ = 0;
};

TEST_F(RoundTripTest, MaterialsStartWithTheirInitialValues) {
  for (const GLenum face : {GL_FRONT, GL_BACK}) {
    Material(face, GL_AMBIENT, kFirstAmbient);
    Material(face, GL_DIFFUSE, kFirstDiffuse);
    Material(face, GL_SPECULAR, kBlack);
    Material(face, GL_EMISSION, kBlack);
    Material(face, GL_SHININESS, {0});
    Material(face, GL_COLOR_INDEXES, {0, 1, 1});
  }
}

TEST_F(RoundTripTest, MaterialSetsTheChosenFacesAndValuesUnclamped) {
  Add(kGlMaterialfv, GL_FRONT_AND_BACK, GL_AMBIENT_AND_DIFFUSE, kRed);
  Add(kGlMaterialfv, GL_BACK, GL_DIFFUSE, Floats{2, -3, 0.5, 1});
  Add(kGlMaterialf, GL_FRONT, GL_SHININESS, 128.0f);
  Add(kGlMateriali, GL_BACK, GL_SHININESS, 7);
  Material(GL_BACK, GL_AMBIENT, kRed);
  Material(GL_FRONT, GL_DIFFUSE, kRed);
  Material(GL_BACK, GL_DIFFUSE, {2, -3, 0.5, 1});
  Material(GL_FRONT, GL_SHININESS, {128});
  Material(GL_BACK, GL_SHININESS, {7});
}

TEST_F(RoundTripTest, ARefusedMaterialChangesNothing) {
  Refused(GL_INVALID_VALUE, kGlMaterialf, GL_FRONT, GL_SHININESS, 128.5f);
  Refused(GL_INVALID_VALUE, kGlMaterialiv, GL_FRONT, GL_SHININESS, Ints{-1});
  Refused(GL_INVALID_ENUM, kGlMaterialfv, GL_LEFT, GL_AMBIENT, kRed);
  Refused(GL_INVALID_ENUM, kGlMaterialfv, GL_FRONT, GL_POSITION, kUnread);
  Refused(GL_INVALID_ENUM, kGlMaterialf, GL_FRONT, GL_AMBIENT, 1.0f);
  Material(GL_FRONT, GL_SHININESS, {0});
  Material(GL_FRONT, GL_AMBIENT, kFirstAmbient);
}

TEST_F(RoundTripTest, IntegerColoursSpanTheRangeAndOtherValuesConvertDirectly) {
  Add(kGlMaterialiv, GL_FRONT, GL_SPECULAR, Ints{INT_MAX, INT_MIN, 1 << 30, 0});
  Add(kGlMaterialiv, GL_FRONT, GL_COLOR_INDEXES, Ints{3, 300, -5});
  Material(GL_FRONT, GL_SPECULAR, {1, -1, 0.5, 0});
  Material(GL_FRONT, GL_COLOR_INDEXES, {3, 300, -5});
  Answer(kGlGetMaterialiv, GL_FRONT, GL_SPECULAR, Ints{INT_MAX, INT_MIN, 1 << 30, 0});
}

TEST_F(RoundTripTest, ShininessAndIndexesRoundHalvesAwayFromZero) {
  Add(kGlMaterialfv, GL_BACK, GL_COLOR_INDEXES, Floats{2.5, -2.5, 0.49f});
  Add(kGlMaterialf, GL_BACK, GL_SHININESS, 0.5f);
  Answer(kGlGetMaterialiv, GL_BACK, GL_COLOR_INDEXES, Ints{3, -3, 0});
  Answer(kGlGetMaterialiv, GL_BACK, GL_SHININESS, Ints{1});
}

TEST_F(RoundTripTest, AnyIntegerWillDoForAColourBeyondOne) {
  Add(kGlMaterialfv, GL_FRONT, GL_EMISSION, Floats{2, -2, 0, 1});
  Add(kGlGetMaterialiv, GL_FRONT, GL_EMISSION, Ints{INT_MIN, 5, 0, INT_MAX});
}

TEST_F(RoundTripTest, MaterialIsLegalInsideBeginAndInLists) {
  Add(kGlBegin, GL_POINTS);
  Add(kGlMaterialfv, GL_FRONT, GL_SPECULAR, kRed);
  Add(kGlEnd);
  Add(kGlNewList, 1, GL_COMPILE);
  Add(kGlMaterialfv, GL_FRONT, GL_SPECULAR, kGreen);
  Add(kGlEndList);
  Material(GL_FRONT, GL_SPECULAR, kRed);
  Add(kGlCallList, 1);
  Material(GL_FRONT, GL_SPECULAR, kGreen);
}

TEST_F(RoundTripTest, MaterialAppliesFromTheNextVertex) {
  LightOnlyByEmission();
  Add(kGlPointSize, 4.0f);
  Add(kGlBegin, GL_POINTS);
  Add(kGlMaterialfv, GL_FRONT, GL_EMISSION, kRed);
  Add(kGlVertex2f, 0.0f, 0.0f);
  Add(kGlMaterialfv, GL_FRONT, GL_EMISSION, kGreen);
  Add(kGlEnd);
  Pixel("\xff\0\0");
}

TEST_F(RoundTripTest, TheBackMaterialNeedsABackFaceAndTwoSidedLighting) {
  LightOnlyByEmission();
  Add(kGlMaterialfv, GL_FRONT, GL_EMISSION, kRed);
  Add(kGlMaterialfv, GL_BACK, GL_EMISSION, kGreen);
  for (const GLenum front : {GL_CCW, GL_CW}) {
    for (const int two_sided : {0, 1}) {
      Add(kGlFrontFace, front);
      Add(kGlLightModeli, GL_LIGHT_MODEL_TWO_SIDE, two_sided);
      Quad();
      Pixel(front == GL_CW && two_sided != 0 ? "\0\xff\0" : "\xff\0\0");
    }
  }
}

TEST_F(RoundTripTest, IndexesLightInColourIndexMode) {
  Add(kGlXCreateContext, 2, 0);
  AddDrawable(2, 16, 16, 8);
  Add(kGlXMakeCurrent, 2, 2, 2);
  Add(kGlEnable, GL_LIGHTING);
  Add(kGlMaterialfv, GL_FRONT, GL_COLOR_INDEXES, Floats{10, 50, 90});
  for (const char* index : {"\x0a", "\x32"}) {  // Ambient, and then fully diffuse.
    Quad();
    Answer(kGlReadPixels, 8, 8, 1, 1, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, Data(index));
    Add(kGlEnable, GL_LIGHT0);
    Add(kGlLightfv, GL_LIGHT0, GL_SPECULAR, kBlack);
  }
}

TEST_F(RoundTripTest, QueriesRefuseOtherNamesAndWhatTheyLeaveIsNotCompared) {
  const Floats garbage = {9, 9, 9, 9};
  Refused(GL_INVALID_ENUM, kGlGetMaterialfv, GL_FRONT_AND_BACK, GL_AMBIENT, garbage);
  Refused(GL_INVALID_ENUM, kGlGetMaterialfv, GL_FRONT, GL_AMBIENT_AND_DIFFUSE, garbage);
  Refused(GL_INVALID_ENUM, kGlGetMapfv, GL_MAP1_GRID_DOMAIN, GL_ORDER, kUnread);
  Refused(GL_INVALID_ENUM, kGlGetMapfv, GL_MAP1_NORMAL, GL_DIFFUSE, kUnread);
  Refused(GL_INVALID_ENUM, kGlColorMaterial, GL_FRONT, GL_SHININESS);
  Refused(GL_INVALID_ENUM, kGlColorMaterial, GL_NONE, GL_DIFFUSE);
}

TEST_F(RoundTripTest, QueriesAndColorMaterialAreIllegalInsideBegin) {
  for (const std::string& call : {Encoded(kGlGetMaterialfv, GL_FRONT, GL_DIFFUSE, kRed),
                                  Encoded(kGlGetMapiv, GL_MAP1_NORMAL, GL_ORDER, Ints{9}),
                                  Encoded(kGlColorMaterial, GL_FRONT, GL_DIFFUSE)}) {
    Add(kGlBegin, GL_POINTS);
    writer().Append(AsBytes(call));
    Refused(GL_INVALID_OPERATION, kGlEnd);
  }
  Answer(kGlGetIntegerv, GL_COLOR_MATERIAL_FACE, Ints{GL_FRONT_AND_BACK});
  Answer(kGlGetIntegerv, GL_COLOR_MATERIAL_PARAMETER, Ints{GL_AMBIENT_AND_DIFFUSE});
  Answer(kGlIsEnabled, GL_COLOR_MATERIAL, wire::Result{GL_FALSE});
}

TEST_F(RoundTripTest, ColorMaterialTracksFromEnablingAndTheLastColourStays) {
  LightOnlyByEmission();
  Add(kGlColor4fv, kRed);
  Add(kGlColorMaterial, GL_FRONT, GL_EMISSION);
  Material(GL_FRONT, GL_EMISSION, kBlack);
  Add(kGlEnable, GL_COLOR_MATERIAL);
  Material(GL_FRONT, GL_EMISSION, kRed);
  Material(GL_BACK, GL_EMISSION, kBlack);
  Add(kGlColor4fv, kGreen);
  Add(kGlMaterialfv, GL_FRONT, GL_EMISSION, kRed);
  Material(GL_FRONT, GL_EMISSION, kGreen);
  Add(kGlDisable, GL_COLOR_MATERIAL);
  Add(kGlColor4fv, kRed);
  Material(GL_FRONT, GL_EMISSION, kGreen);
  Answer(kGlGetIntegerv, GL_COLOR_MATERIAL_FACE, Ints{GL_FRONT});
  Answer(kGlGetIntegerv, GL_COLOR_MATERIAL_PARAMETER, Ints{GL_EMISSION});
  Quad();
  Pixel("\0\xff\0");
}

TEST_F(RoundTripTest, AllMapsStartWithOnePoint) {
  // In the order of their constants, from COLOR_4 to VERTEX_4: section 5.1 and table 6.26.
  const Floats points[] = {{1, 1, 1, 1}, {1},          {0, 0, 1}, {0},         {0, 0},
                           {0, 0, 0},    {0, 0, 0, 1}, {0, 0, 0}, {0, 0, 0, 1}};
  for (GLenum i = 0; i < std::size(points); ++i) {
    Answer(kGlGetMapiv, GL_MAP1_COLOR_4 + i, GL_ORDER, Ints{1});
    Answer(kGlGetMapiv, GL_MAP2_COLOR_4 + i, GL_ORDER, Ints{1, 1});
    Answer(kGlGetMapdv, GL_MAP1_COLOR_4 + i, GL_DOMAIN, Values<double>{0, 1});
    Answer(kGlGetMapdv, GL_MAP2_COLOR_4 + i, GL_DOMAIN, Values<double>{0, 1, 0, 1});
    Answer(kGlGetMapfv, GL_MAP1_COLOR_4 + i, GL_COEFF, points[i]);
    Answer(kGlGetMapfv, GL_MAP2_COLOR_4 + i, GL_COEFF, points[i]);
  }
}

TEST_F(RoundTripTest, CoefficientsComeBackPackedWithVFastestEvenFromAList) {
  Add(kGlNewList, 1, GL_COMPILE);
  Add(kGlMap2d, GL_MAP2_INDEX, -1.5, 2.5, 1, 2, 0.25, 4.0, 3, 3,
      Values<double>{0.5, -0.5, 99, 2, 3, 99, 4, 5});
  Add(kGlEndList);
  Answer(kGlGetMapfv, GL_MAP2_INDEX, GL_COEFF, Floats{1});
  Add(kGlCallList, 1);
  Answer(kGlGetMapfv, GL_MAP2_INDEX, GL_COEFF, Floats{0.5, 2, 4, -0.5, 3, 5});
  Answer(kGlGetMapiv, GL_MAP2_INDEX, GL_COEFF, Ints{1, 2, 4, -1, 3, 5});
  Answer(kGlGetMapiv, GL_MAP2_INDEX, GL_DOMAIN, Ints{-2, 3, 0, 4});
  Answer(kGlGetMapdv, GL_MAP2_INDEX, GL_ORDER, Values<double>{2, 3});
}

TEST_F(RoundTripTest, AMapOfOrder30Draws) {
  Floats points;
  for (int u = 0; u < 30; ++u) {
    for (int v = 0; v < 30; ++v) points.insert(points.end(), {u - 15.0f, v - 15.0f, 0, 1});
  }
  Add(kGlMap2f, GL_MAP2_VERTEX_4, 0.0f, 1.0f, 120, 30, 0.0f, 1.0f, 4, 30, points);
  Answer(kGlGetMapfv, GL_MAP2_VERTEX_4, GL_COEFF, points);
  Add(kGlEnable, GL_MAP2_VERTEX_4);
  Add(kGlMapGrid2f, 2, 0.0f, 1.0f, 2, 0.0f, 1.0f);
  Add(kGlColor4fv, kGreen);
  Add(kGlEvalMesh2, GL_FILL, 0, 2, 0, 2);
  Pixel("\0\xff\0");
}

TEST_F(RoundTripTest, MesasScalarAmbientIsAKnownDeviation) {
  Add(kGlMaterialf, GL_FRONT, GL_AMBIENT, 0.75f);
  Error(GL_NO_ERROR);
  Material(GL_FRONT, GL_AMBIENT, {0.75, 123, 0, -4});
  expected_deviations = {Departure::kScalarMaterial};
}

TEST_F(RoundTripTest, MesasLeastIntegerIsAKnownDeviation) {
  Add(kGlMaterialfv, GL_FRONT, GL_AMBIENT, Floats{-1, 0, 0, 1});
  Answer(kGlGetMaterialiv, GL_FRONT, GL_AMBIENT, Ints{-INT_MAX, 0, 0, INT_MAX});
  expected_deviations = {Departure::kLeastIntegerColor};
}

}  // namespace
}  // namespace gltape::testing
