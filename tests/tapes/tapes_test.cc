// The stored tapes replay as Mesa drew them, and to the stored hashes however they are drawn.
#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <map>

#include "absl/strings/str_cat.h"
#include "replay/inspect/verify/verify.h"
#include "replay/player/reference.h"
#include "tests/raster/instruction_sets.h"

namespace gltape::testing {
namespace {

constexpr const char* kAdvice =
    "If the change is meant, raise kRevision and run tests/tapes/update";

std::map<std::string, std::unique_ptr<TapeReader>> OpenTapes() {
  std::map<std::string, std::unique_ptr<TapeReader>> tapes;
  for (const auto& entry : std::filesystem::directory_iterator(GLTAPE_TEST_FOLDER)) {
    const std::filesystem::path& file = entry.path();
    if (file.extension() == ".gltape") tapes[file.stem()] = TapeReader::Open(file).value();
  }
  return tapes;
}

// The rest of each line, by its first word.
std::map<std::string, std::string> StoredHashes() {
  std::map<std::string, std::string> lines;
  std::ifstream file(GLTAPE_TEST_FOLDER "/hashes.txt");
  for (std::string name; file >> name;) std::getline(file, lines[name]);
  return lines;
}

std::string Hashes(TapeReader& tape, const raster::DeviceOptions& options) {
  player::Reference reference({.device = options, .limits = {}});
  std::string hashes;
  const auto add = [&hashes](uint64_t, const raster::Picture& picture) {
    absl::StrAppend(&hashes, " ", absl::Hex(picture.hash, absl::kZeroPad16));
    return absl::OkStatus();
  };
  EXPECT_EQ(player::Player(tape, reference).PlayFrames(Range::All(), false, add), absl::OkStatus());
  return hashes;
}

void ExpectStoredHashes(const raster::DeviceOptions& options) {
  std::map<std::string, std::string> stored = StoredHashes();
  ASSERT_EQ(stored.extract("revision").mapped(), absl::StrCat(" ", raster::kRevision)) << kAdvice;
  const auto tapes = OpenTapes();
  EXPECT_EQ(tapes.size(), stored.size());
  for (const auto& [name, tape] : tapes) {
    EXPECT_EQ(Hashes(*tape, options), stored[name])
        << name << " on " << options.threads << " threads. " << kAdvice;
  }
}

TEST(StoredTapes, MatchTheDriversAnswersAndPixels) {
  for (const auto& [name, tape] : OpenTapes()) {
    const inspect::Verification verified = inspect::Verify(*tape).value();
    EXPECT_EQ(verified.snapshots, 1) << name;
    EXPECT_EQ(verified.difference_count, 0) << name;
    EXPECT_TRUE(verified.gaps.missing.empty()) << name;
  }
}

using StoredHashesTest = raster::InstructionSetTest;

TEST_P(StoredHashesTest, HoldOnAnyNumberOfThreads) {
  for (const int threads : {1, 2, 7}) ExpectStoredHashes({.threads = threads});
}

TEST_P(StoredHashesTest, HoldWithoutShortcuts) {
  ExpectStoredHashes({.threads = 2, .shortcuts = false});
}

INSTANTIATE_TEST_SUITE_P(, StoredHashesTest, StoredHashesTest::All(), StoredHashesTest::NameOf);

}  // namespace
}  // namespace gltape::testing
