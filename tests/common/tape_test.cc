// Whole tapes: written, read back, cut and damaged.
#include <gmock/gmock.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>
#include <random>
#include <set>
#include <thread>

#include "common/calls/call_printer.h"
#include "tests/common/tape_builder.h"

namespace gltape::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using Lines = std::vector<std::string>;

// "FRAME CALL TEXT" for all that is left.
Lines ReadLines(TapeReader& reader) {
  Lines lines;
  while (const Call* call = reader.Next()) {
    lines.push_back(std::to_string(reader.frame()) + " " + std::to_string(reader.call_number()) +
                    " " + FormatCall(*call));
  }
  return lines;
}

bool IsPrefix(const Lines& part, const Lines& whole) {
  return part.size() <= whole.size() && std::equal(part.begin(), part.end(), whole.begin());
}

Data Noise(size_t size, unsigned seed) {
  std::mt19937_64 random(seed);
  std::vector<uint64_t> words(size / 8 + 1);
  std::ranges::generate(words, std::ref(random));
  return {reinterpret_cast<const char*>(words.data()), size};
}

std::string WhyNotOpened(const std::string& path) {
  return std::string(TapeReader::Open(path).status().message());
}

// Each frame is a chunk, and the later ones refer to the first.
std::string WriteFrames(TapeBuilder& tape, int frames) {
  for (int frame = 0; frame < frames; ++frame) {
    tape.Add(kNoteThread, frame);
    tape.Add(kGlPolygonStipple, Data(128, 's'));
    tape.Quad();
    tape.Swap();
    tape.writer().Flush();
  }
  return tape.Finish();
}

std::string RandomCall(std::mt19937& random) {
  switch (random() % 12) {
    case 0: return Encoded(kGlBegin, GL_TRIANGLES);
    case 1: return Encoded(kGlEnd);
    case 2: return Encoded(kGlMaterialfv, GL_FRONT, GL_DIFFUSE, Floats{1, 0, 0, 1});
    case 3: break;
    default: return Encoded(kGlVertex3d, 1.0, 2.0, random() % 8 == 0 ? 3.0 : 0.0);
  }
  switch (random() % 4) {
    case 0: return Encoded(kGlXSwapBuffers, 1);
    case 1: return Encoded(kNoteThread, 2);
    case 2: return Encoded(kGlLoadMatrixd, Values<double>(16, 0.5));
    default: return Encoded(kGlPolygonStipple, Noise(random() % 3 * 100, random() % 2));
  }
}

TEST(TapeTest, GivesBackTheCallsHoweverTheirBytesWereCut) {
  std::mt19937 random(1);
  std::string written;
  for (int i = 0; i < 20'000; ++i) written += RandomCall(random);
  TapeBuilder tape;
  for (size_t at = 0, size = 0; at < written.size(); at += size) {
    size = 1 + random() % (random() % 2 == 0 ? 8 : 400);
    ASSERT_FALSE(tape.writer().Append(AsBytes(std::string_view(written).substr(at, size))));
    if (random() % 200 == 0) tape.writer().Flush();
  }
  const std::unique_ptr<TapeReader> reader = OpenTape(tape.Finish());
  reader->ReadAhead();
  std::string read;
  while (const Call* call = reader->Next()) EncodeCall(*call, read);
  EXPECT_TRUE(reader->status().ok()) << reader->status();
  EXPECT_TRUE(read == written);
  EXPECT_GT(reader->summary().chunks, 5);
}

TEST(TapeTest, FramesEndAtSwapsAndNotesTakeNoNumber) {
  TapeBuilder tape("a program");
  tape.Add(kGlFlush);
  tape.Add(kNoteThread, 2);
  tape.Swap();
  tape.Add(kGlFinish);
  const std::unique_ptr<TapeReader> reader = OpenTape(tape.Finish());
  EXPECT_THAT(ReadLines(*reader),
              ElementsAre("0 0 glFlush()", "0 1 noteThread(thread = 2)",
                          "0 1 glXSwapBuffers(drawable = 1)", "1 2 glFinish()"));
  EXPECT_EQ(reader->summary().frames, 1);
  EXPECT_EQ(reader->summary().calls, 3);
  EXPECT_EQ(reader->summary().program, "a program");
}

TEST(TapeTest, WithNoSwapFramesEndAtFlushAndFinish) {
  TapeBuilder tape;
  tape.Add(kGlFlush);
  tape.Add(kGlFinish);
  EXPECT_THAT(ReadLines(*OpenTape(tape.Finish())), ElementsAre("0 0 glFlush()", "1 1 glFinish()"));
}

TEST(TapeTest, ASwapInWhichTheProgramDiedEndsNoFrame) {
  TapeBuilder tape;
  tape.Swap();
  tape.writer().Append(AsBytes(Encoded(kGlClear, 0).substr(0, 3)));
  tape.writer().AppendUnfinished(AsBytes(Encoded(kGlXSwapBuffers, 1)));
  const std::unique_ptr<TapeReader> reader = OpenTape(tape.Finish());
  EXPECT_THAT(ReadLines(*reader).back(),
              HasSubstr("1 1 glXSwapBuffers(drawable = 1) /* unfinished"));
  EXPECT_EQ(reader->summary().frames, 1);
}

TEST(TapeTest, StoresEqualPayloadsAndRunsOnce) {
  TapeBuilder tape;
  for (int frame = 0; frame < 20; ++frame) {
    tape.Add(kGlPolygonStipple, Noise(50'000, 1));
    tape.Add(kGlBegin, GL_POINTS);
    for (int i = 0; i < 1000; ++i) tape.Add(kGlVertex2i, i, i);
    tape.Add(kGlEnd);
    tape.Swap();
    tape.writer().Flush();
  }
  const TapeSummary summary = OpenTape(tape.Finish())->summary();
  EXPECT_EQ(summary.calls, 20 * 1004);
  EXPECT_LT(summary.uncompressed_size, 50'000 + 1000 * 15 + 1000);
}

TEST(TapeTest, FindsPayloadsAgainThatItsCacheCannotHold) {
  constexpr int kPayloads = 8;
  const auto payload = [](int i) {
    return Data(size_t{6} << 20, static_cast<char>(i % kPayloads));
  };
  TapeBuilder tape;
  tape.writer().SetBacklog(1);
  for (int i = 0; i < 2 * kPayloads; ++i) tape.Add(kGlPolygonStipple, payload(i));
  const std::unique_ptr<TapeReader> reader = OpenTape(tape.Finish());
  EXPECT_LT(reader->summary().uncompressed_size, (kPayloads + 1) * payload(0).size());
  for (int i = 0; i < 2 * kPayloads; ++i) {
    const Call* call = reader->Next();
    ASSERT_NE(call, nullptr) << reader->status();
    EXPECT_TRUE(AsText(call->arguments[0].memory) == payload(i)) << i;
  }
}

TEST(TapeTest, SkipsChunksButNotTheNotesOfTheFrame) {
  TapeBuilder tape;
  const std::string path = WriteFrames(tape, 9);
  const Lines all = ReadLines(*OpenTape(path));
  const std::unique_ptr<TapeReader> reader = OpenTape(path);
  reader->SkipToward(7, 0);
  EXPECT_EQ(ReadLines(*reader), Lines(all.begin() + 6 * 9, all.end()));
}

TEST(TapeTest, ATapeCutAnywhereIsAShorterOne) {
  TapeBuilder tape;
  const std::string bytes = ReadWholeFile(WriteFrames(tape, 3));
  const Lines all = ReadLines(*OpenTape(tape.path()));
  uint64_t frames = 0;
  for (size_t size = kPreambleSize; size < bytes.size(); ++size) {
    const std::unique_ptr<TapeReader> reader = OpenTape(tape.Beside("cut", bytes.substr(0, size)));
    EXPECT_TRUE(reader->summary().is_cut) << size;
    EXPECT_GE(reader->summary().frames, std::exchange(frames, reader->summary().frames));
    EXPECT_EQ(ReadLines(*reader), Lines(all.begin(), all.begin() + 9 * frames)) << size;
    EXPECT_TRUE(reader->status().ok()) << size;
  }
  EXPECT_EQ(frames, 3);
}

TEST(TapeTest, ACutThroughAChunkKeepsTheFramesBeforeIt) {
  TapeBuilder tape;
  for (int frame = 0; frame < 10; ++frame) {
    for (const int x : {frame, -1}) {  // A new run, and one that repeats.
      tape.Add(kGlBegin, 0);
      for (int i = 0; i < 9; ++i) tape.Add(kGlVertex2i, x, i);
      tape.Add(kGlEnd);
      tape.Add(kGlLoadIdentity);
    }
    tape.Add(kGlXSwapBuffers, 1);
    if (frame == 0) tape.writer().Flush();
  }
  const std::string bytes = ReadWholeFile(tape.Finish());
  const Lines all = ReadLines(*OpenTape(tape.path()));
  std::set<uint64_t> counts;
  for (size_t size = kPreambleSize; size < bytes.size(); size += 3) {
    const std::unique_ptr<TapeReader> reader = OpenTape(tape.Beside("cut", bytes.substr(0, size)));
    const uint64_t frames = reader->summary().frames;
    EXPECT_EQ(ReadLines(*reader), Lines(all.begin(), all.begin() + 25 * frames)) << size;
    EXPECT_TRUE(reader->status().ok()) << size;
    counts.insert(frames);
  }
  EXPECT_EQ(counts.size(), 11);
}

TEST(TapeTest, DamageAnywhereNeverGivesAWrongCall) {
  TapeBuilder tape;
  const std::string bytes = ReadWholeFile(WriteFrames(tape, 3));
  const Lines all = ReadLines(*OpenTape(tape.path()));
  for (size_t at = 0; at < bytes.size(); ++at) {
    std::string damaged = bytes;
    damaged[at] ^= 0x55;
    const auto reader = TapeReader::Open(tape.Beside("damaged", damaged));
    if (!reader.ok()) continue;
    const Lines lines = ReadLines(**reader);
    EXPECT_TRUE(IsPrefix(lines, all)) << at;
    if (lines != all) {
      EXPECT_THAT((*reader)->status().ToString(), HasSubstr("is damaged")) << at;
    }
  }
}

TEST(TapeTest, RefusesWhatIsNoTape) {
  TapeBuilder tape;
  std::string newer = ReadWholeFile(tape.Finish());
  newer[kPreambleSize - 4] = 7;
  EXPECT_THAT(WhyNotOpened(tape.Beside("newer", newer)), HasSubstr("reads tape format 7"));
  EXPECT_THAT(WhyNotOpened(tape.Beside("empty", "")), HasSubstr("is empty"));
  EXPECT_THAT(WhyNotOpened(tape.Beside("text", "hello")), HasSubstr("is not a tape"));
  EXPECT_THAT(WhyNotOpened(tape.folder().path()), HasSubstr("is a directory"));
  EXPECT_THAT(WhyNotOpened(tape.folder() / "absent"), HasSubstr("No such file"));
}

TEST(TapeTest, TheWriterRefusesWhatIsNoCall) {
  TapeBuilder tape;
  tape.Swap();
  EXPECT_EQ(tape.writer().Append(AsBytes("\x12\x02no")), std::errc::bad_message);
  EXPECT_EQ(OpenTape(tape.Finish())->summary().frames, 1);
  EXPECT_EQ(TapeBuilder().writer().Append(AsBytes("\x12\xff\xff\xff\xff\x0f..")),
            std::errc::message_size);
}

TEST(TapeTest, AFullDiskKeepsTheFramesThatFit) {
  TapeBuilder tape;
  for (int frame = 0; frame < 40; ++frame) {
    tape.Add(kGlPolygonStipple, Noise(1000, frame));
    tape.Swap();
  }
  rlimit old{};
  getrlimit(RLIMIT_FSIZE, &old);
  const rlimit small{15'000, old.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &small);
  const std::error_code error = tape.writer().Finish();
  setrlimit(RLIMIT_FSIZE, &old);
  std::signal(SIGXFSZ, handler);

  EXPECT_EQ(error, std::errc::file_too_large);
  const std::unique_ptr<TapeReader> reader = OpenTape(tape.path());
  EXPECT_TRUE(reader->summary().is_cut);
  EXPECT_EQ(ReadLines(*reader).size(), 2 * 10);
}

TEST(TapeTest, AReaderWaitsForTheWriterToFinish) {
  TapeBuilder tape;
  tape.Swap();
  const std::jthread finisher([&tape] {
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
    tape.Finish();
  });
  EXPECT_EQ(OpenTape(tape.path())->summary().frames, 1);
}

TEST(OutputFileTest, LeavesTheOldFileUntilItIsCommitted) {
  const ScratchFolder folder;
  ASSERT_TRUE(WriteFile(folder / "file", "old").ok());
  EXPECT_TRUE(OutputFile::Create(folder / "file").ok());
  EXPECT_EQ(ReadWholeFile(folder / "file"), "old");
  EXPECT_EQ(RunProgram({"ls", folder.path()}).out, "file\n");
}

TEST(OutputFileTest, KeepsALinkAndAPipeWhatTheyAre) {
  const ScratchFolder folder;
  ASSERT_TRUE(WriteFile(folder / "file", "old").ok());
  ASSERT_EQ(symlink("file", (folder / "link").c_str()), 0);
  EXPECT_TRUE(WriteFile(folder / "link", "new").ok());
  EXPECT_EQ(ReadWholeFile(folder / "file"), "new");

  ASSERT_EQ(mkfifo((folder / "pipe").c_str(), 0600), 0);
  const Descriptor pipe(open((folder / "pipe").c_str(), O_RDONLY | O_NONBLOCK));
  EXPECT_TRUE(WriteFile(folder / "pipe", "abc").ok());
  char bytes[8];
  EXPECT_EQ(read(pipe.get(), bytes, sizeof bytes), 3);
}

}  // namespace
}  // namespace gltape::testing
