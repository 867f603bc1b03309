// apitrace's containers and grammar: whole, cut, damaged and past the limits.
#include <random>

#include "tests/import/fixture.h"

namespace gltape::testing {
namespace {

using namespace std::string_literals;
using ImportFormat = ImportFixture;

constexpr std::string (*kContainers[])(const std::string&) = {
    [](const std::string& bytes) { return AsSnappy(bytes); },
    [](const std::string& bytes) { return AsSnappy(bytes, 61); }, AsGzip, AsBrotli, AsZstd};

std::string Noise(size_t size) {
  std::mt19937 random(size);
  std::string bytes(size, '\0');
  for (char& byte : bytes) byte = static_cast<char>(random());
  return bytes;
}

TEST_F(ImportFormat, EveryVersionInEveryContainerGivesTheSameCalls) {
  for (int version = 0; version <= 6; ++version) {
    trace = TraceBuilder(version);
    OpenWindow();
    trace.Call("glEnable", {Enum(GL_FOG)});
    trace.Call("glTexParameterf", {Enum(GL_TEXTURE_2D), Enum(GL_TEXTURE_MIN_LOD), Enum(GL_FOG)});
    trace.Call("glClear", {Bitmask(GL_DEPTH_BUFFER_BIT)});
    trace.Call("glVertex3sv", {Array({-3, 0, 300})});
    trace.Call("glRotated", {0.1, 0.5f, -2, Raw("\2")});
    trace.Call("glIsEnabled", {Enum(GL_FOG)}, Enum(1));
    trace.Call("glGenTextures", {2, {}}, {}, {{1, Array({7, 9})}});
    Swap();
    for (const auto container : kContainers) {
      const absl::StatusOr<apitrace::Imported> imported = ImportFile(container(trace.bytes));
      ASSERT_TRUE(imported.ok()) << imported.status();
      EXPECT_EQ(imported->trace_version, version);
      EXPECT_EQ(imported->program, version == 6 ? "/bin/demo" : "");
      EXPECT_EQ(imported->frames, 1);
      EXPECT_EQ(imported->calls, OpenTape(tape())->summary().calls);
      EXPECT_FALSE(imported->is_cut);
      EXPECT_EQ(OnTape("gl"),
                Lines({"glXCreateContext(1, 0)", "glXMakeCurrent(1, 1, 1)",
                       "glViewport(0, 0, 16, 16)", "glScissor(0, 0, 16, 16)", "glEnable(GL_FOG)",
                       "glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MIN_LOD, 2912)",
                       "glClear(GL_DEPTH_BUFFER_BIT)", "glVertex3sv({-3, 0, 300})",
                       "glRotated(0.1, 0.5, -2, 1)", "glIsEnabled(GL_FOG) = GL_TRUE",
                       "glGenTextures(2, {7, 9})", "glXSwapBuffers(1)"}));
    }
  }
}

TEST_F(ImportFormat, LargeMemorySpansBlocksAndMembers) {
  const std::string data = Noise(300'000);
  OpenWindow();
  trace.Call("glBufferData", {Enum(GL_ARRAY_BUFFER), 300'000, Blob(data), Enum(GL_STATIC_DRAW)});
  const std::string front = trace.bytes.substr(0, 1000), back = trace.bytes.substr(1000);
  for (const std::string& file : {AsSnappy(trace.bytes, 70'000), AsBrotli(trace.bytes),
                                  AsGzip(front) + AsGzip(back), AsZstd(front) + AsZstd(back)}) {
    ASSERT_EQ(RefusalOf(file), "");
    const std::unique_ptr<TapeReader> reader = OpenTape(tape());
    while (reader->Next() != nullptr && reader->call().id != kGlBufferData) {
    }
    EXPECT_TRUE(AsText(reader->call().arguments[2].memory) == data);
  }
}

TEST_F(ImportFormat, BacktracesWideStringsAndFormsForPeopleArePassedOver) {
  OpenWindow();
  // Two frames: a new one with each kind of detail, and the same again.
  const std::string backtrace = "\4\2\5\1\1m\2\1f\3\1s\4\x10\5\x20\0\5"s;
  trace.Leave(trace.Enter("glLineWidth", {2.0f}, backtrace));
  trace.Call("wglGetProcAddress", {Raw("\x0f\2\x41\xe9\1")});
  trace.Call("glLineWidth", {Raw("\x0e\7\5three\4\3")});
  EXPECT_THAT(Imported("glLineWidth"), ElementsAre("glLineWidth(2)", "glLineWidth(3)"));
}

TEST_F(ImportFormat, OverlappingCallsOfThreadsComeAsTheyReturned) {
  for (const int version : {3, 6}) {
    trace = TraceBuilder(version);
    OpenWindow();
    const int slow = trace.Enter("glGenLists", {1});
    trace.thread = 5;
    const int quick = trace.Enter("glGenLists", {2});
    trace.Leave(quick, 20);
    trace.Leave(slow, 10);
    const Lines lines = Imported();
    EXPECT_EQ(Lines(lines.end() - 4, lines.end()), Lines({"noteThread(5)", "glGenLists(2) = 20",
                                                          "noteThread(0)", "glGenLists(1) = 10"}));
  }
}

TEST_F(ImportFormat, ACallThatNeverReturnedIsWhereTheProgramDied) {
  OpenWindow();
  Swap();
  trace.Enter("glCallList", {3});
  const Outcome outcome = Gltape({"import", Save(AsSnappy(trace.bytes)), "-o", tape()});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.err, HasSubstr("died in call 5, glCallList"));
  EXPECT_THAT(Gltape({"replay", tape()}).err, HasSubstr("died in call 5, glCallList"));
}

TEST_F(ImportFormat, ACutTraceKeepsItsWholeFrames) {
  OpenWindow();
  for (int frame = 0; frame < 20; ++frame) {
    trace.Call("glPolygonStipple", {Blob(Noise(128 + frame))});
    Swap();
  }
  for (const auto container : {kContainers[0], AsGzip, AsBrotli}) {
    const std::string file = container(trace.bytes);
    uint64_t frames = 0;
    for (size_t size = file.size() / 4; size < file.size(); size += 131) {
      const absl::StatusOr<apitrace::Imported> imported = ImportFile(file.substr(0, size));
      ASSERT_TRUE(imported.ok()) << imported.status();
      EXPECT_TRUE(imported->is_cut);
      EXPECT_GE(imported->frames, frames);
      frames = imported->frames;
      EXPECT_EQ(OnTape("Swap").size(), frames);
      // Noise does not compress, so the share of the file is about the share of the frames.
      EXPECT_NEAR(frames, 20.0 * size / file.size(), 2.5);
    }
  }
}

TEST_F(ImportFormat, AStreamMayEndAtAnyByte) {
  OpenWindow();
  Swap();
  const size_t whole = trace.bytes.size();
  trace.Call("glFogfv", {Enum(GL_FOG_COLOR), Array({1.0f, 0.5, Bitmask(1), 0})});
  for (size_t size = 2; size < trace.bytes.size(); ++size) {
    const auto imported = ImportFile(AsSnappy(trace.bytes.substr(0, size)));
    if (imported.ok()) {
      EXPECT_EQ(imported->frames, size >= whole ? 1 : 0);
    } else {
      EXPECT_LT(size, whole);
      EXPECT_THAT(imported.status().ToString(), HasSubstr("context current"));
    }
  }
}

TEST_F(ImportFormat, DamageIsRefusedWithItsPlace) {
  const std::pair<std::string, std::string> kinds[] = {
      {"\1\0\x10"s, "unknown type"},
      {"\1\1\0"s, "more arguments than names"},
      {"\x09", "a call has a part of an unknown kind"},
      {"\4\1\0\7"s, "a backtrace has a part of an unknown kind"},
      {"\2\4" + std::string(10, '\xff'), "more than 64 bits"},
      {"\2\x09\0\0\5"s, "an enum is no integer"},
      {"\0\2"s, "no event starts there"},
      {"\0\1\x63"s, "a call returns that was not entered"}};
  for (const auto& [details, cause] : kinds) {
    trace = TraceBuilder();
    OpenWindow();
    trace.Enter("glCallList", {1}, details);
    EXPECT_THAT(Refusal(), HasSubstr("in.trace is damaged at call 4, before byte "));
    EXPECT_THAT(Refusal(), HasSubstr(cause));
  }
}

TEST_F(ImportFormat, ADamagedContainerIsRefused) {
  OpenWindow();
  std::string gzip = AsGzip(trace.bytes);
  gzip[gzip.size() - 6] ^= 1;  // Its checksum.
  for (const std::string& file :
       {gzip, AsBrotli(trace.bytes) + "more", AsZstd(trace.bytes) + "more than a head",
        AsSnappy(trace.bytes) + "\xff\xff\xff\x7f", AsSnappy(trace.bytes) + "\3\0\0\0\x09\1\7"s,
        AsSnappy(trace.bytes) + "\5\0\0\0\xff\xff\xff\xff\x0f"s}) {
    EXPECT_THAT(RefusalOf(file), HasSubstr("it does not decompress"));
  }
}

TEST_F(ImportFormat, ClaimsPastTheLimitsAreRefusedBeforeTheirBytesCome) {
  std::string nested;
  for (int depth = 0; depth < 100'000; ++depth) nested += "\x0b\1";
  const std::string huge = "\xff\xff\xff\xff\xff\xff\xff\xff\x7f";
  const std::pair<std::string, std::string> kinds[] = {
      {"\x08\x81\x80\x80\x80\x04", "the memory of a call"},
      {"\x0b" + huge, "the values of a call"},
      {nested, "values nested 32 deep"},
      {"\x09" + huge, "the number of a signature"},
      {"\x0c\1" + huge, "the length of a name"},
      {"\x0c\1\1s" + huge, "256 arguments or fields"},
      {"\0\4"s + huge, "the frames of a backtrace"}};
  for (const auto& [value, limit] : kinds) {
    trace = TraceBuilder();
    OpenWindow();
    trace.Enter("glCallList", {Raw(value)});
    EXPECT_THAT(Refusal(), HasSubstr("call 4 is past a limit: " + limit));
  }
}

TEST_F(ImportFormat, OpenCallsShareOneLimit) {
  OpenWindow();
  for (int i = 0; i < 1025; ++i) trace.Enter("glPolygonStipple", {Blob("0123456789")});
  EXPECT_THAT(Refusal(), HasSubstr("1,024 calls that have not returned"));
  options.limits.call_bytes = 95;
  EXPECT_THAT(Refusal(), HasSubstr("call 13 is past a limit: the memory of a call"));
}

TEST_F(ImportFormat, ABombIsRefusedWhereHonestCompressionIsNot) {
  OpenWindow();
  trace.Call("glPolygonStipple", {Blob(std::string(4 << 20, '\0'))});
  options.limits.free_expansion = 0;
  EXPECT_EQ(RefusalOf(AsGzip(trace.bytes)), "");
  EXPECT_THAT(RefusalOf(AsBrotli(trace.bytes)), HasSubstr("how far a file may decompress"));
}

TEST_F(ImportFormat, WhatIsNoTraceOfOpenGlIsRefusedByName) {
  EXPECT_THAT(RefusalOf(""), HasSubstr("is empty"));
  EXPECT_THAT(RefusalOf(ReadWholeFile(TapeBuilder().Finish())), HasSubstr("is a tape already"));
  for (const std::string& file : {"at last\n"s, AsGzip("text"), AsBrotli("text"), Noise(999)}) {
    EXPECT_THAT(RefusalOf(file), HasSubstr("is no trace of apitrace's"));
  }
  EXPECT_THAT(RefusalOf(AsSnappy(TraceBuilder(7).bytes)),
              HasSubstr("has apitrace's format 7; this gltape reads up to format 6"));
  trace.Call("glFlush");
  EXPECT_THAT(Refusal(), HasSubstr("never makes a GLX, EGL or WGL context current"));
  trace = TraceBuilder();
  trace.Call("Direct3DCreate9", {32}, Pointer(1));
  EXPECT_THAT(Refusal(), HasSubstr("its first call is 'Direct3DCreate9'"));
}

}  // namespace
}  // namespace gltape::testing
