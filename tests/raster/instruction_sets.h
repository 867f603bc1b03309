// Tests that run once for each instruction set, and skip those that cannot run here.
#pragma once

#include <gtest/gtest.h>

#include <string>

#include "replay/raster/device.h"

namespace gltape::raster {

class InstructionSetTest : public ::testing::TestWithParam<std::string> {
 public:
  static auto All() { return ::testing::Values("scalar", "sse4", "avx2", "avx512", "neon"); }
  static std::string NameOf(const ::testing::TestParamInfo<std::string>& test) {
    return test.param;
  }

 protected:
  // A limit is only a cap, so it takes a second look to see what it gave. Every arm64 processor has
  // NEON, which leaves nothing to cap.
  void SetUp() override {
    if (GetParam() != "neon") {
      ASSERT_TRUE(LimitInstructionSet(GetParam()));
    }
    if (InstructionSetInUse() != GetParam()) {
      GTEST_SKIP() << "This processor or this build lacks " << GetParam();
    }
  }
  void TearDown() override { LimitInstructionSet("avx512"); }
};

}  // namespace gltape::raster
