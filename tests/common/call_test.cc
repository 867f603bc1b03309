// Single calls: their wire bytes against libprotobuf's, and their text.
#include <gmock/gmock.h>
#include <google/protobuf/descriptor.pb.h>
#include <google/protobuf/dynamic_message.h>
#include <google/protobuf/text_format.h>

#include <random>

#include "common/base/range.h"
#include "common/calls/call_printer.h"
#include "tests/common/tape_builder.h"

namespace gltape::testing {
namespace {

namespace pb = google::protobuf;
using ::testing::HasSubstr;

class WireTest : public ::testing::Test {
 protected:
  // As libprotobuf reads it with the schema.
  std::unique_ptr<pb::Message> Parse(const std::string& bytes) {
    std::unique_ptr<pb::Message> tape = NewTape();
    EXPECT_TRUE(tape->ParseFromString(bytes));
    return tape;
  }

  std::unique_ptr<pb::Message> NewTape() {
    return std::unique_ptr<pb::Message>(factory_.GetPrototype(tape_)->New());
  }

 private:
  const pb::Descriptor* LoadSchema() {
    const Outcome protoc =
        RunProgram({"protoc", "-I", BuiltFile("generated/proto"), "tape.proto", "-o/dev/stdout"});
    pb::FileDescriptorSet files;
    EXPECT_TRUE(files.ParseFromString(protoc.out)) << protoc.err;
    return pool_.BuildFile(files.file(0))->FindMessageTypeByName("Tape");
  }

  pb::DescriptorPool pool_;
  const pb::Descriptor* tape_ = LoadSchema();
  pb::DynamicMessageFactory factory_;
};

// The text of the one call in `bytes`.
std::string Decoded(const std::string& bytes) {
  wire::Entry entry;
  CallDecoder decoder;
  const Call* call =
      wire::ParseEntry(AsBytes(bytes), entry) == bytes.size() ? decoder.Decode(entry) : nullptr;
  return call != nullptr ? FormatCall(*call) : "malformed";
}

Value RandomValue(const Parameter& parameter, Bytes noise, std::mt19937& random) {
  const Bytes memory = noise.subspan(random() % 64 * 8, random() % 40 * SizeOf(parameter.scalar));
  if (parameter.kind != ParameterKind::kScalar) return {memory.empty() ? random() : 0, memory};
  return {ElementBits(noise, parameter.scalar, random() % 64), {}};
}

TEST_F(WireTest, WrappersWriteWhatTheSchemaSays) {
  const Region region{4096, AsBytes("abc")};
  const std::string bytes =
      Encoded(kGlVertex3f, 1.0f, -2.5f, 0.0f) + Encoded(kGlColor3bv, Values<GLbyte>{-128, 0, 127}) +
      Encoded(kGlMaterialfv, GL_FRONT, 7, wire::Array{reinterpret_cast<float*>(64), 0}) +
      Encoded(kGlGetString, GL_VENDOR, wire::Result{wire::Memory{"Mesa", 4}}) +
      Encoded(kGlDrawArrays, GL_LINES, 0, 2, wire::Regions(&region, 1)) + Encoded(kGlEnd);
  EXPECT_EQ(
      Parse(bytes)->ShortDebugString(),
      "call { glVertex3f { x: 1 y: -2.5 z: 0 } } "
      "call { glColor3bv { v: -128 v: 0 v: 127 } } "
      "call { glMaterialfv { face: 1028 pname: 7 params_address: 64 } } "
      "call { glGetString { name: 7936 result { data: \"Mesa\" } } } "
      "call { glDrawArrays { mode: 1 first: 0 count: 2 regions { data: \"abc\" address: 4096 } } } "
      "call { glEnd { } }");
}

TEST_F(WireTest, EveryCallSurvivesARoundTripThroughLibprotobuf) {
  std::mt19937 random(1);
  std::vector<uint8_t> noise(1024);
  // Under 0x7f, no float is a NaN, which libprotobuf might change.
  for (uint8_t& byte : noise) byte = random() % 0x7f | (random() & 0x80);
  const Bytes bytes_of_noise = std::as_bytes(std::span(noise));
  const Region region{1 << 20, bytes_of_noise.first(200)};
  for (const CallInfo& info : AllCalls()) {
    Call call;
    call.id = info.id;
    for (size_t i = 0; i < info.parameters.size(); ++i) {
      call.arguments[i] = RandomValue(info.parameters[i], bytes_of_noise, random);
    }
    if (info.result != nullptr) call.result = RandomValue(*info.result, bytes_of_noise, random);
    if (info.Has(CallInfo::kRegions)) call.regions = {&region, 1};
    std::string bytes;
    EncodeCall(call, bytes);
    const std::unique_ptr<pb::Message> tape = Parse(bytes);
    tape->DiscardUnknownFields();
    EXPECT_EQ(Decoded(bytes), FormatCall(call));
    EXPECT_EQ(Decoded(tape->SerializeAsString()), FormatCall(call));
  }
}

TEST_F(WireTest, RunsAndPayloadsAreInTheSchema) {
  TapeBuilder tape;
  tape.Quad();
  tape.Add(kGlPolygonStipple, Data(128, 'x'));
  tape.Quad();
  const Outcome stream = RunProgram({"zstd", "-dc", tape.Finish()});
  ASSERT_EQ(stream.status, 0) << stream.err;
  const std::string text = Parse(stream.out)->ShortDebugString();
  EXPECT_THAT(text, HasSubstr("header { format_version: 2 "));
  EXPECT_THAT(text, HasSubstr("call { run { id: 1 call { glBegin { mode: 7 } } call { glVertex3f"));
  EXPECT_THAT(text, HasSubstr("call { payload { id: 2 data: \"xxx"));
  EXPECT_THAT(text, HasSubstr("glPolygonStipple { mask { payload: 2 } } } call { repeat: 1 }"));
}

TEST_F(WireTest, AbsentFieldsAreZero) {
  const std::unique_ptr<pb::Message> tape = NewTape();
  ASSERT_TRUE(pb::TextFormat::ParseFromString("call { glVertex3f { y: 2 } }", tape.get()));
  EXPECT_EQ(Decoded(tape->SerializeAsString()), "glVertex3f(0, 2, 0)");
}

TEST(DecoderTest, RefusesAFieldOfTheWrongType) {
  EXPECT_EQ(Decoded(Encoded(kGlVertex2f, 1.0, 2.0)), "malformed");
  EXPECT_EQ(Decoded(Encoded(kGlVertex3dv, Floats{1, 2, 3})), "malformed");
  EXPECT_EQ(Decoded(Encoded(kGlVertex3fv, 1.0f)), "malformed");
}

TEST(DecoderTest, NamesACallOfANewerTable) {
  EXPECT_THAT(Decoded(Encoded(CallId{2000}, 1)), HasSubstr("call 2000 of a newer gltape"));
}

TEST(PrinterTest, WritesCallsAsAProgrammerDoes) {
  const std::pair<std::string, const char*> cases[] = {
      {Encoded(kGlMaterialfv, GL_FRONT, GL_DIFFUSE, Floats{0.8f, 0.1f, 0, 1}),
       "glMaterialfv(GL_FRONT, GL_DIFFUSE, {0.8, 0.1, 0, 1})"},
      {Encoded(kGlBegin, GL_POINTS), "glBegin(GL_POINTS)"},
      {Encoded(kGlBlendFunc, GL_ONE, GL_ZERO), "glBlendFunc(GL_ONE, GL_ZERO)"},
      {Encoded(kGlClear, GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | 1),
       "glClear(GL_DEPTH_BUFFER_BIT | GL_COLOR_BUFFER_BIT | 1)"},
      {Encoded(kGlPushAttrib, ~0u), "glPushAttrib(GL_ALL_ATTRIB_BITS)"},
      {Encoded(kGlEnable, GL_LIGHT0), "glEnable(GL_LIGHT0)"},
      {Encoded(kGlEnable, 0x7777), "glEnable(0x7777)"},
      {Encoded(kGlTexParameterf, GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, float{GL_LINEAR}),
       "glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR)"},
      {Encoded(kGlTexParameteri, GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 1024),
       "glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 1024)"},
      {Encoded(kGlGetMapdv, GL_MAP1_VERTEX_3, GL_DOMAIN, Values<double>{0.1, 1e300}),
       "glGetMapdv(GL_MAP1_VERTEX_3, GL_DOMAIN, {0.1, 1e+300})"},
      {Encoded(kGlGetError, wire::Result{0}), "glGetError() = GL_NO_ERROR"},
      {Encoded(kGlIsEnabled, GL_FOG, wire::Result{GLboolean{1}}), "glIsEnabled(GL_FOG) = GL_TRUE"},
      {Encoded(kGlColor3ub, GLubyte{255}, GLubyte{0}, GLubyte{7}), "glColor3ub(255, 0, 7)"},
      {Encoded(kGlCallLists, 2, GL_UNSIGNED_BYTE, Data("Hi")),
       "glCallLists(2, GL_UNSIGNED_BYTE, {72, 105})"},
      {Encoded(kGlGetString, GL_VENDOR, wire::Result{wire::Memory{"\"\x1b[2J\n", 6}}),
       R"(glGetString(GL_VENDOR) = "\"\x1b[2J\x0a")"}};
  for (const auto& [bytes, text] : cases) EXPECT_EQ(Decoded(bytes), text);
}

TEST(TextTest, KeepsUtf8AndEscapesWhatATerminalObeys) {
  EXPECT_EQ(Printable("é€😀"), "é€😀");
  EXPECT_EQ(Printable("\x7f\xc2\x9b\xff\xe2\x82"), R"(\x7f\xc2\x9b\xff\xe2\x82)");
  EXPECT_EQ(Printable("\xc0\xaf\xed\xa0\x80"), R"(\xc0\xaf\xed\xa0\x80)");
}

std::string Members(const char* text) {
  const std::optional<Range> range = Range::Parse(text);
  if (!range) return "refused";
  std::string members;
  for (char i = 0; i < 10; ++i) members += range->Within(8).Contains(i) ? std::to_string(i) : "";
  return members;
}

TEST(RangeTest, TakesNumbersSpansAndLast) {
  EXPECT_EQ(Members("3"), "3");
  EXPECT_EQ(Members("5,1-3,2-4"), "12345");
  EXPECT_EQ(Members("6-"), "67");
  EXPECT_EQ(Members("5-99"), "567");
  EXPECT_EQ(Members("0,last"), "07");
}

TEST(RangeTest, JoinsWhatIsAddedAndIntersects) {
  Range range;
  for (const uint64_t number : {1, 2, 2, 4, 7, 8, 9}) range.Add(number);
  EXPECT_EQ(range.Text(), "1-2,4,7-9");
  EXPECT_EQ(range.Intersection(*Range::Parse("0,2-7,9-")).Text(), "2,4,7,9");
  EXPECT_EQ(Range::All().Text(), "0-");
}

TEST(RangeTest, RefusesAnythingElse) {
  for (const char* text :
       {"", "-1", "3-2", "1,", "1-2-3", "x", " 1", "1.5", "99999999999999999999"}) {
    EXPECT_EQ(Members(text), "refused") << text;
  }
}

}  // namespace
}  // namespace gltape::testing
