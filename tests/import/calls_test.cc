// OpenGL's calls, and the memory that apitrace hands over in calls that it makes up.
#include "tests/import/fixture.h"

namespace gltape::testing {
namespace {

class ImportCalls : public ImportFixture {
 protected:
  ImportCalls() {
    OpenWindow();
    recorded.OpenWindow();
  }

  void EnableArray(int array) { trace.Call("glEnableClientState", {Enum(array)}); }
  void FakeVertices(const Floats& values) {
    trace.Fake("glVertexPointer", {2, Enum(GL_FLOAT), 0, BlobOf(values)});
  }
  static Floats QuadFrom(float left) { return {left, -1, 1, -1, 1, 1, left, 1}; }
  void DrawQuad(int first = 0) { trace.Call("glDrawArrays", {Enum(GL_QUADS), first, 4}); }
  void ExpectQuadFrom(float left) {
    Swap();
    recorded.Quad(left);
    recorded.Swap();
    ExpectFramesOf(recorded);
  }

  TapeBuilder recorded;
};

TEST_F(ImportCalls, EachCallOfTheTableConvertsByItsSignature) {
  Lines names = {"glViewport", "glScissor"}, found;
  for (const CallInfo& info : AllCalls()) {
    if (!info.Has(CallInfo::kGl)) continue;
    Traceds arguments;
    for (const Parameter& parameter : info.parameters) {
      arguments.push_back(parameter.kind == ParameterKind::kScalar ? Traced(1) : Array({1, 2}));
    }
    trace.Call(names.emplace_back(info.name), arguments);
  }
  for (const std::string& line : Imported("gl")) {
    if (!line.starts_with("glX")) found.push_back(line.substr(0, line.find('(')));
  }
  EXPECT_EQ(found, names);
}

TEST_F(ImportCalls, AnAliasBecomesTheCallOfTheTable) {
  trace.Call("glWindowPos2iMESA", {3, 4});
  trace.Call("glWindowPos2iARB", {5, 6});
  EXPECT_THAT(Imported("WindowPos"), ElementsAre("glWindowPos2i(3, 4)", "glWindowPos2iARB(5, 6)"));
}

TEST_F(ImportCalls, WhatTheTableLacksOrCannotTakeStaysByName) {
  trace.Call("glUseProgram", {1});
  trace.Call("glLineWidth", {1.0f, 2.0f});
  trace.Call("glPointSize", {Blob("x")});
  trace.Call("glColor3fv", {Array({Array({})})});
  trace.Fake("memcpy", {Pointer(64), Blob("x"), 1});
  trace.Call("glXUseXFont", {1, 0, 96, 1});
  trace.Call("glXQueryVersion", {Pointer(1), {}, {}}, 1);
  trace.Fake("glStringMarkerGREMEDY", {1, Blob("x")});
  EXPECT_THAT(Imported("other"), ElementsAre(HasSubstr("glUseProgram"), HasSubstr("glLineWidth"),
                                             HasSubstr("glPointSize"), HasSubstr("glColor3fv"),
                                             HasSubstr("memcpy"), HasSubstr("glXUseXFont")));
}

TEST_F(ImportCalls, ADrawGetsTheArraysThatCameJustBeforeIt) {
  EnableArray(GL_VERTEX_ARRAY);
  EnableArray(GL_COLOR_ARRAY);
  // Interleaved: each array's bytes start at its own first value.
  const Floats both = {9, 9, 9, 9, 9, 0, -1, 0, 1, 0, 1, -1, 0, 1, 0, 1, 1, 0, 1, 0, 0, 1, 0, 1, 0};
  const Floats colors(both.begin() + 2, both.end()), vertices(both.begin(), both.end() - 3);
  trace.Fake("glColorPointer", {3, Enum(GL_FLOAT), 20, BlobOf(colors)});
  trace.Fake("glVertexPointer", {2, Enum(GL_FLOAT), 20, BlobOf(vertices)});
  DrawQuad(1);
  recorded.Add(kGlColor3f, 0.0f, 1.0f, 0.0f);
  ExpectQuadFrom(0);
}

TEST_F(ImportCalls, IndicesInMemoryGoWithTheirDraw) {
  EnableArray(GL_VERTEX_ARRAY);
  FakeVertices(QuadFrom(0.5f));
  trace.Call("glDrawElements", {Enum(GL_QUADS), 4, Enum(GL_UNSIGNED_BYTE), Blob({0, 1, 2, 3})});
  Swap();
  recorded.Quad(0.5f);
  recorded.Swap();
  FakeVertices(QuadFrom(0));
  trace.Call("glMultiDrawElements", {Enum(GL_TRIANGLES), Array({3, 3}), Enum(GL_UNSIGNED_BYTE),
                                     Array({Blob({0, 1, 2}), Blob({0, 2, 3})}), 2});
  ExpectQuadFrom(0);
}

TEST_F(ImportCalls, EachTextureUnitHasItsOwnArray) {
  for (const int unit : {0, 1}) {
    trace.Fake("glClientActiveTexture", {Enum(GL_TEXTURE0 + unit)});
    trace.Fake("glTexCoordPointer", {1, Enum(GL_FLOAT), 0, BlobOf(Floats(4, unit))});
  }
  DrawQuad();
  trace.Call("glDisableClientState", {Enum(GL_TEXTURE_COORD_ARRAY)});
  DrawQuad();
  ASSERT_EQ(Refusal(), "");
  std::vector<Floats> firsts;
  for (const auto reader = OpenTape(tape()); reader->Next() != nullptr;) {
    if (reader->call().id != kGlDrawArrays) continue;
    Floats& values = firsts.emplace_back();
    for (const Region& region : reader->call().regions) {
      values.push_back(wire::Load<float>(region.memory.data()));
    }
  }
  EXPECT_THAT(firsts, ElementsAre(Floats{0, 1}, Floats{0}));
}

TEST_F(ImportCalls, PopClientAttribBringsBackTheTextureUnitOnlyIfItWasSaved) {
  const auto regions_after = [this](int group) {
    trace.Call("glClientActiveTexture", {Enum(GL_TEXTURE0)});
    trace.Call("glPushClientAttrib", {Bitmask(group)});
    trace.Call("glClientActiveTexture", {Enum(GL_TEXTURE1)});
    trace.Call("glPopClientAttrib");
    trace.Fake("glTexCoordPointer", {1, Enum(GL_FLOAT), 0, BlobOf(Floats(4, 7))});
    trace.Fake("glClientActiveTexture", {Enum(GL_TEXTURE1)});
    trace.Fake("glTexCoordPointer", {1, Enum(GL_FLOAT), 0, BlobOf(Floats(4, 8))});
    DrawQuad();
    EXPECT_EQ(Refusal(), "");
    size_t regions = 0;
    for (const auto reader = OpenTape(tape()); const Call* const call = reader->Next();) {
      regions = call->regions.size();
    }
    return regions;
  };
  EXPECT_EQ(regions_after(GL_CLIENT_PIXEL_STORE_BIT), 1);
  EXPECT_EQ(regions_after(GL_CLIENT_VERTEX_ARRAY_BIT), 2);
}

TEST_F(ImportCalls, PopClientAttribBringsBackTheBufferThatAMappingWrites) {
  const Traced array = Enum(GL_ARRAY_BUFFER);
  trace.Call("glBindBuffer", {array, 1});
  trace.Call("glBufferData", {array, 32, nullptr, Enum(GL_STREAM_DRAW)});
  trace.Call("glMapBuffer", {array, Enum(GL_WRITE_ONLY)}, Pointer(4096));
  trace.Call("glPushClientAttrib", {Bitmask(GL_CLIENT_VERTEX_ARRAY_BIT)});
  trace.Call("glBindBuffer", {array, 2});
  trace.Call("glPopClientAttrib");
  trace.Fake("memcpy", {Pointer(4096), BlobOf(QuadFrom(0.5f)), 32});
  trace.Call("glUnmapBuffer", {array}, 1);
  EnableArray(GL_VERTEX_ARRAY);
  trace.Call("glVertexPointer", {2, Enum(GL_FLOAT), 0, nullptr});
  DrawQuad();
  ExpectQuadFrom(0.5f);
}

TEST_F(ImportCalls, AnImageFromOutsideIsNamedUnlessItsPixelsFollow) {
  const auto bind = [this] { trace.Call("glXBindTexImageEXT", {Pointer(1), 9, 0x20DE, nullptr}); };
  const Traceds image = {Enum(GL_TEXTURE_2D),    0,           Enum(GL_RGBA), 1, 1, 0, Enum(GL_RGBA),
                         Enum(GL_UNSIGNED_BYTE), Blob("rgba")};
  bind();
  trace.Fake("glPixelStorei", {Enum(GL_UNPACK_ALIGNMENT), 4});
  trace.Fake("glTexImage2D", image);
  EXPECT_THAT(Imported("other"), ElementsAre());
  bind();
  trace.Call("glTexImage2D", image);  // The program's own.
  trace.Call("eglBindTexImage", {Pointer(1), Pointer(9), 0x3084}, 1);
  trace.Call("glEGLImageTargetTexture2DOES", {Enum(GL_TEXTURE_2D), Pointer(9)});
  EXPECT_THAT(Imported("other"),
              ElementsAre(HasSubstr("glXBindTexImageEXT"), HasSubstr("eglBindTexImage"),
                          HasSubstr("glEGLImageTargetTexture2DOES")));
}

TEST_F(ImportCalls, DebugGroupsMarkersAndLabelsKeepTheirText) {
  trace.Call("glPushDebugGroup", {Enum(GL_DEBUG_SOURCE_APPLICATION), 1, -1, Blob("gears")});
  trace.Call("glObjectLabel", {Enum(GL_TEXTURE), 1, 5, Blob("brass")});
  trace.Call("glStringMarkerGREMEDY", {0, Blob("tooth")});
  trace.Call("glPopDebugGroup");
  ExpectQuadFrom(1);
  EXPECT_THAT(
      Gltape({"dump", tape()}).out,
      ::testing::AllOf(HasSubstr("\"gears\""), HasSubstr("\"brass\""), HasSubstr("\"tooth\"")));
}

TEST_F(ImportCalls, AFrameTerminatorEndsAFrameWithSwapsOrWithout) {
  for (const bool has_swap : {false, true}) {
    for (const float green : {0.0f, 1.0f}) {
      Clear(has_swap, green, 1);
      trace.Call("glFlush");
      has_swap&& green == 0 ? Swap() : trace.Call("glFrameTerminatorGREMEDY");
      recorded.Clear(has_swap, green, 1);
      recorded.Swap();
    }
    EXPECT_EQ(ImportFile(AsSnappy(trace.bytes))->frames, has_swap ? 4 : 2);
  }
  ExpectFramesOf(recorded);
}

TEST_F(ImportCalls, ATerminatedFrameShowsTheBoundFramebufferObject) {
  const Traced framebuffer = Enum(GL_FRAMEBUFFER), renderbuffer = Enum(GL_RENDERBUFFER);
  trace.Call("glBindRenderbufferEXT", {renderbuffer, 1});
  trace.Call("glRenderbufferStorageEXT", {renderbuffer, Enum(GL_RGBA8), 16, 16});
  trace.Call("glBindFramebufferEXT", {framebuffer, 1});
  trace.Call("glFramebufferRenderbufferEXT",
             {framebuffer, Enum(GL_COLOR_ATTACHMENT0), renderbuffer, 1});
  Clear(0, 1, 0);
  trace.Call("glFrameTerminatorGREMEDY");
  recorded.Clear(0, 1, 0);
  recorded.Swap();
  ExpectFramesOf(recorded);
}

TEST_F(ImportCalls, ArrayElementNeverTakesTheArraysOfAnEarlierDraw) {
  trace.Call("glArrayElement", {0});
  FakeVertices(QuadFrom(0));
  trace.Call("glArrayElement", {1});
  DrawQuad();
  trace.Call("glArrayElement", {2});
  EXPECT_EQ(Imported("other").size(), 2);
  EXPECT_THAT(OnTape("glArrayElement"), ElementsAre(HasSubstr("glArrayElement(1)")));
}

TEST_F(ImportCalls, WritesToMappedBuffersGoWithTheirOwnUnmap) {
  const Traced array = Enum(GL_ARRAY_BUFFER);
  for (const int buffer : {1, 2}) {
    trace.Call("glBindBufferARB", {array, buffer});
    trace.Call("glBufferDataARB", {array, 32, nullptr, Enum(GL_STREAM_DRAW)});
    trace.Call("glMapBufferARB", {array, Enum(GL_WRITE_ONLY)}, Pointer(buffer << 12));
  }
  trace.Fake("memcpy", {Pointer(1 << 12), BlobOf(QuadFrom(0.5f)), 32});
  trace.Fake("memcpy", {Pointer(2 << 12), BlobOf(QuadFrom(-1)), 32});
  for (const int buffer : {2, 1}) {
    trace.Call("glBindBufferARB", {array, buffer});
    trace.Call("glUnmapBufferARB", {array}, 1);
  }
  EnableArray(GL_VERTEX_ARRAY);
  trace.Call("glVertexPointer", {2, Enum(GL_FLOAT), 0, nullptr});
  DrawQuad();
  ExpectQuadFrom(0.5f);
}

TEST_F(ImportCalls, AMappedRangeIsWrittenAtItsOffset) {
  const Traced array = Enum(GL_ARRAY_BUFFER);
  const Traced access = Bitmask(GL_MAP_WRITE_BIT | GL_MAP_FLUSH_EXPLICIT_BIT);
  trace.Call("glBindBuffer", {array, 1});
  trace.Call("glBufferData", {array, 64, nullptr, Enum(GL_STREAM_DRAW)});
  trace.Call("glMapBufferRange", {array, 16, 48, access}, Pointer(0x5010));
  trace.Fake("memcpy", {Pointer(0x5018), BlobOf(QuadFrom(0)), 32});
  trace.Call("glFlushMappedBufferRange", {array, 8, 32});
  trace.Call("glUnmapBuffer", {array}, 1);
  EnableArray(GL_VERTEX_ARRAY);
  trace.Call("glVertexPointer", {2, Enum(GL_FLOAT), 0, Pointer(24)});
  DrawQuad();
  ExpectQuadFrom(0);
}

TEST_F(ImportCalls, PixelsReadBackAreNotMissedUnlessTheyWentToABuffer) {
  const Traceds read = {0, 0, 1, 1, Enum(GL_RGBA), Enum(GL_UNSIGNED_BYTE), Pointer(0x40)};
  trace.Call("glReadPixels", read);
  trace.Call("glBindBuffer", {Enum(GL_PIXEL_PACK_BUFFER), 1});
  trace.Call("glReadPixels", read);
  EXPECT_THAT(Imported("glReadPixels"), ElementsAre(HasSubstr("NULL)"), HasSubstr("0x40)")));
}

TEST_F(ImportCalls, VerifyIsNotMisledByAnswersThatApitraceCuts) {
  trace.Call("glGetMapfv", {Enum(GL_MAP1_VERTEX_3), Enum(GL_COEFF), {}}, {}, {{2, Array({0.0f})}});
  trace.Call("glGetPointerv", {Enum(GL_VERTEX_ARRAY_POINTER), {}}, {}, {{1, Array({Pointer(8)})}});
  ASSERT_EQ(Refusal(), "");
  EXPECT_EQ(Gltape({"verify", tape()}).status, 0);
  trace.Call("glIsEnabled", {Enum(GL_FOG)}, 1);
  ASSERT_EQ(Refusal(), "");
  EXPECT_EQ(Gltape({"verify", tape()}).status, 1);
}

TEST_F(ImportCalls, KeptMemoryAndItsReuseAreBounded) {
  FakeVertices(Floats(250));
  for (int draw = 0; draw < 200; ++draw) {
    trace.Call("glDrawElements", {Enum(GL_POINTS), 1, Enum(GL_UNSIGNED_BYTE), nullptr});
  }
  options.limits = {.free_reuse = 10'000, .reuse_ratio = 100};
  EXPECT_THAT(Refusal(), HasSubstr("call 115 is past a limit: how often a vertex array"));
  options.limits = {.kept_bytes = 999};
  EXPECT_THAT(Refusal(), HasSubstr("call 4 is past a limit: the memory of vertex arrays"));
}

}  // namespace
}  // namespace gltape::testing
