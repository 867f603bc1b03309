// Mesa's departures excuse only the tapes that Mesa may have recorded.
#include <gmock/gmock.h>

#include <climits>

#include "replay/inspect/verify/verify.h"
#include "tests/common/tape_builder.h"

namespace gltape::testing {
namespace {

constexpr char kLlvmpipe[] = "Mesa/X.org; llvmpipe (LLVM 15.0.6, 256 bits); 4.5 Mesa 22.3.6; a CPU";
constexpr char kRadeon[] = "AMD; AMD Radeon RX 6600; 4.6 (Compatibility Profile) Mesa 23.1; a CPU";
constexpr char kGeForce[] = "NVIDIA Corporation; NVIDIA T400/PCIe/SSE2; 4.6.0 NVIDIA 535.54; a CPU";

class DriverTape : public TapeBuilder {
 public:
  explicit DriverTape(const Data& note = "") {
    OpenWindow();
    if (!note.empty()) Add(kNoteDriver, note);
  }

  void AnswerString(GLenum name, const Data& text) {
    Add(kGlGetString, name, wire::Result{ToField(text)});
  }

  // Three answers that only Mesa gives.
  inspect::Verification WithMesasMaterials() {
    Add(kGlMaterialf, GL_FRONT, GL_SPECULAR, 0.5f);
    Add(kGlGetError, wire::Result{GLenum{GL_NO_ERROR}});
    Add(kGlMaterialfv, GL_FRONT, GL_EMISSION, Floats{-1, 0, 0, 1});
    Add(kGlGetMaterialiv, GL_FRONT, GL_EMISSION, Ints{-INT_MAX, 0, 0, INT_MAX});
    Add(kGlMaterialfv, GL_FRONT, GL_DIFFUSE, Floats{1, 0, 0, 1});
    Add(kGlEnable, GL_COLOR_MATERIAL);
    Add(kGlGetMaterialfv, GL_FRONT, GL_DIFFUSE, Floats{1, 0, 0, 1});
    return inspect::Verify(*OpenTape(Finish())).value();
  }

  // The driver reads `rgb` from the front buffer after a red frame.
  inspect::Verification WithFrontPixel(const char* rgb) {
    Clear(1, 0, 0);
    Swap();
    Add(kGlReadBuffer, GL_FRONT);
    Add(kGlReadPixels, 8, 8, 1, 1, GL_RGB, GL_UNSIGNED_BYTE, Data(rgb, 3));
    return inspect::Verify(*OpenTape(Finish())).value();
  }
};

TEST(DepartureTest, AnyOfMesasDriversIsExcusedAndNoOther) {
  for (const char* mesa : {kLlvmpipe, kRadeon}) {
    const inspect::Verification result = DriverTape(mesa).WithMesasMaterials();
    EXPECT_EQ(result.difference_count, 0) << mesa;
    EXPECT_EQ(result.deviations.size(), 3) << mesa;
  }
  const inspect::Verification result = DriverTape(kGeForce).WithMesasMaterials();
  EXPECT_EQ(result.difference_count, 3);
  EXPECT_THAT(result.deviations, ::testing::IsEmpty());
}

TEST(DepartureTest, ATapeWithoutTheNoteIsJudgedByItsStrings) {
  const auto differences = [](GLenum name, const Data& text) {
    DriverTape tape;
    tape.AnswerString(name, text);
    return tape.WithMesasMaterials().difference_count;
  };
  EXPECT_EQ(differences(GL_VENDOR, "NVIDIA Corporation"), 3);
  EXPECT_EQ(differences(GL_VERSION, "4.6.0 - Build 31.0.101"), 3);
  EXPECT_EQ(differences(GL_VERSION, "4.5 (Compatibility Profile) Mesa 22.3.6"), 0);
  // These could be Mesa's or not.
  EXPECT_EQ(differences(GL_VENDOR, "Intel"), 0);
  EXPECT_EQ(differences(GL_VERSION, "1.5 (as shown by gltape record)"), 0);
  EXPECT_EQ(DriverTape().WithMesasMaterials().difference_count, 0);
}

TEST(DepartureTest, OnlyASoftwareDriversFrontBufferMayMissTheSwap) {
  const inspect::Verification black = DriverTape(kLlvmpipe).WithFrontPixel("\0\0\0");
  EXPECT_EQ(black.difference_count, 0);
  EXPECT_THAT(black.deviations,
              ::testing::ElementsAre(::testing::Key(inspect::Departure::kUnswappedFront)));
  EXPECT_EQ(DriverTape(kLlvmpipe).WithFrontPixel("\0\xff\0").difference_count, 1);
  EXPECT_EQ(DriverTape(kRadeon).WithFrontPixel("\0\0\0").difference_count, 1);
  EXPECT_EQ(DriverTape(kRadeon).WithFrontPixel("\xff\0\0").difference_count, 0);
}

}  // namespace
}  // namespace gltape::testing
