// Contexts, configs and the sizes of drawables, in GLX, EGL and WGL.
#include "tests/import/fixture.h"

namespace gltape::testing {
namespace {

class ImportWindows : public ImportFixture {
 protected:
  static Traced Visual(int id) { return Array({Struct({{"screen", 0}, {"visualid", id}})}); }
  static Traced PixelFormat(int depth, int stencil) {
    return Array({Struct({{"dwFlags", Bitmask(1)},
                          {"iPixelType", Enum(0)},
                          {"cColorBits", 32},
                          {"cRedBits", 8},
                          {"cGreenBits", 8},
                          {"cBlueBits", 8},
                          {"cAlphaBits", 8},
                          {"cDepthBits", depth},
                          {"cStencilBits", stencil}})});
  }

  void WglWindow(int dc, int format = 1) {
    trace.Call("wglSetPixelFormat", {Pointer(dc), format, PixelFormat(24, 8)}, 1);
  }
  void WglContext(int context) { trace.Call("wglCreateContext", {Pointer(1)}, Pointer(context)); }
  void WglCurrent(int dc, int context) {
    trace.Call("wglMakeCurrent", {Pointer(dc), Pointer(context)}, 1);
  }
  void WglSwap(int dc) { trace.Call("wglSwapBuffers", {Pointer(dc)}, 1); }
  void ShareLists(int a, int b) { trace.Call("wglShareLists", {Pointer(a), Pointer(b)}, 1); }
  void Draw() { trace.Call("glCallList", {1}); }

  // The size of drawable 1 in each frame.
  Lines Sizes() {
    EXPECT_EQ(Refusal(), "");
    Lines sizes;
    std::string size;
    for (const auto reader = OpenTape(tape()); const Call* const call = reader->Next();) {
      const auto& given = call->arguments;
      if (call->id == kNoteDrawable && given[0].bits == 1) {
        size = std::to_string(given[1].bits) + "x" + std::to_string(given[2].bits);
      }
      if (reader->ends_frame()) sizes.push_back(size);
    }
    return sizes;
  }
};

// After its number and size, noteDrawable has the bits of red, green, blue, alpha, index, depth,
// stencil and accumulation, the samples, and whether it is double-buffered.

TEST_F(ImportWindows, AVisualHasTheBuffersThatWereAskedFor) {
  // GLX_RGBA, GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE 1; and GLX_RGBA, GLX_ALPHA_SIZE 1, GLX_SAMPLES 4.
  trace.Call("glXChooseVisual", {Pointer(1), 0, Array({4, 5, 12, 1, 0})}, Visual(33));
  trace.Call("glXChooseVisual", {Pointer(1), 0, Array({4, 11, 1, 100001, 4, 0})}, Visual(34));
  for (const int visual : {33, 34, 35}) {
    CreateContext(visual, Visual(visual));
    MakeCurrent(visual, visual);
    FakeViewport(visual, 9);
  }
  EXPECT_THAT(Imported("noteDrawable"),
              ElementsAre("noteDrawable(1, 33, 9, 8, 8, 8, 0, 0, 24, 0, 0, 0, GL_TRUE)",
                          "noteDrawable(2, 34, 9, 8, 8, 8, 8, 0, 0, 0, 0, 4, GL_FALSE)",
                          "noteDrawable(3, 35, 9, 8, 8, 8, 8, 0, 24, 8, 16, 0, GL_TRUE)"));
}

TEST_F(ImportWindows, TheLastWordOfARequestHoldsAndStencilBringsDepth) {
  // GLX_DOUBLEBUFFER on and off again, and GLX_STENCIL_SIZE 1.
  trace.Call("glXChooseFBConfig", {Pointer(1), 0, Array({5, 1, 5, 0, 13, 1, 0}), {}},
             Array({Pointer(80)}));
  trace.Call("glXCreateNewContext", {Pointer(1), Pointer(80), 0, nullptr, 1}, Pointer(kContext));
  MakeCurrent(kWindow, kContext);
  FakeViewport(4, 3);
  EXPECT_THAT(Imported("noteDrawable"),
              ElementsAre("noteDrawable(1, 4, 3, 8, 8, 8, 0, 0, 24, 8, 0, 0, GL_FALSE)"));
}

TEST_F(ImportWindows, AnswersOutweighRequests) {
  trace.Call("glXChooseFBConfig", {Pointer(1), 0, Array({12, 1, 0}), {}}, Array({Pointer(80)}));
  trace.Call("glXGetFBConfigAttrib", {Pointer(1), Pointer(80), Enum(13), {}}, 0, {{3, Array({8})}});
  trace.Call("glXGetFBConfigAttrib", {Pointer(1), Pointer(80), Enum(12), {}}, 2, {{3, Array({0})}});
  trace.Call("glXGetVisualFromFBConfig", {Pointer(1), Pointer(80)}, Visual(33));
  CreateContext(kContext, Visual(33));
  MakeCurrent(kWindow, kContext);
  FakeViewport(4, 3);
  trace.Call("glGetIntegerv", {Enum(GL_ALPHA_BITS), {}}, {}, {{1, Array({8})}});
  EXPECT_THAT(Imported("noteDrawable"),
              ElementsAre("noteDrawable(1, 4, 3, 8, 8, 8, 8, 0, 24, 8, 0, 0, GL_TRUE)"));
}

TEST_F(ImportWindows, EglHasSurfacesSharingAndRelease) {
  const Traced display = Pointer(1), config = Pointer(80);
  trace.Call("eglChooseConfig", {display, Array({0x3021, 8, 0x3025, 16, 0x3038}), {}, 1, {}}, 1,
             {{2, Array({config})}});
  trace.Call("eglCreatePbufferSurface", {display, config, Array({0x3057, 20, 0x3056, 10, 0x3038})},
             Pointer(90));
  trace.Call("eglCreateContext", {display, config, nullptr, nullptr}, Pointer(70));
  trace.Call("eglCreateContext", {display, config, Pointer(70), nullptr}, Pointer(71));
  trace.Call("eglMakeCurrent", {display, Pointer(90), Pointer(90), Pointer(70)}, 0);  // It fails.
  trace.Call("eglMakeCurrent", {display, Pointer(90), Pointer(90), Pointer(71)}, 1);
  Viewport(99, 99);
  trace.Call("eglSwapBuffersWithDamageKHR", {display, Pointer(90), nullptr, 0}, 1);
  trace.Call("eglReleaseThread", {}, 1);
  trace.Call("eglDestroySurface", {display, Pointer(90)}, 1);
  trace.Call("eglDestroyContext", {display, Pointer(71)}, 1);
  EXPECT_EQ(Imported(),
            Lines({"eglCreateContext(1, 0)", "eglCreateContext(2, 1)",
                   "noteDrawable(1, 20, 10, 8, 8, 8, 8, 0, 24, 0, 0, 0, GL_TRUE)",
                   "eglMakeCurrent(2, 1, 1)", "glViewport(0, 0, 99, 99)", "eglSwapBuffers(1)",
                   "eglMakeCurrent(0, 0, 0)", "noteDrawableGone(1)", "eglDestroyContext(2)"}));
}

TEST_F(ImportWindows, AContextThatHadAPixmapFirstStillDrawsOnItsWindowsBackBuffer) {
  trace.Call("glXCreatePixmap", {Pointer(1), Pointer(80), 7, nullptr}, 90);
  CreateContext(kContext);
  MakeCurrent(90, kContext);
  FakeViewport(1, 1);
  MakeCurrent(kWindow, kContext);
  Viewport(16, 16);
  Clear(0, 1, 0);
  Swap();
  TapeBuilder recorded;
  recorded.OpenWindow();
  recorded.Clear(0, 1, 0);
  recorded.Swap();
  ExpectFramesOf(recorded);
}

TEST_F(ImportWindows, AWglProgramWithADummyWindowAndAFontReplays) {
  WglWindow(10);
  WglContext(70);
  WglCurrent(10, 70);
  FakeViewport(1, 1);
  trace.Call("wglDeleteContext", {Pointer(70)}, 1);
  // The true window gets the same handles.
  trace.Call("wglDescribePixelFormat", {Pointer(10), 2, 40, {}}, 9, {{3, PixelFormat(16, 0)}});
  WglWindow(10, 2);
  WglContext(70);
  WglCurrent(10, 70);
  FakeViewport(16, 16);
  trace.Fake("glStringMarkerGREMEDY", {4, Blob("font")});
  trace.Fake("glNewList", {1, Enum(GL_COMPILE)});
  trace.Fake("glBitmap", {32, 1, 0.0f, 0.0f, 8.0f, 0.0f, Blob("\xf1\xf2\xf3\xf4")});
  trace.Fake("glEndList");
  Clear(0, 0, 1);
  Draw();
  WglSwap(10);

  TapeBuilder recorded;
  recorded.OpenWindow();
  recorded.Clear(0, 0, 1);
  recorded.Add(kGlBitmap, 32, 1, 0.0f, 0.0f, 8.0f, 0.0f, Data("\xf1\xf2\xf3\xf4"));
  recorded.Swap();
  ExpectFramesOf(recorded);
  EXPECT_EQ(OnTape("noteDrawable").back(),
            "noteDrawable(2, 16, 16, 8, 8, 8, 8, 0, 16, 0, 0, 0, GL_TRUE)");
}

TEST_F(ImportWindows, AnyDeviceContextStandsForItsWindow) {
  WglWindow(10);
  WglContext(70);
  for (const int dc : {11, 12}) {
    WglCurrent(dc, 70);
    WglSwap(dc + 100);
  }
  EXPECT_THAT(Imported("wgl"),
              ElementsAre("wglCreateContext(1, 0)", "wglMakeCurrent(1, 1, 1)", "wglSwapBuffers(1)",
                          "wglMakeCurrent(1, 1, 1)", "wglSwapBuffers(1)"));
}

TEST_F(ImportWindows, ListsAreSharedFromCreationUnlessThatIsTooLate) {
  WglWindow(10);
  for (const int context : {70, 71, 72, 73}) WglContext(context);
  for (const int context : {70, 71, 73}) WglCurrent(10, context);
  ShareLists(71, 70);
  WglSwap(10);
  ShareLists(72, 73);
  ShareLists(70, 73);
  EXPECT_THAT(Imported("Create"), ElementsAre("wglCreateContext(1, 0)", "wglCreateContext(2, 1)",
                                              "wglCreateContext(4, 0)", "wglCreateContext(3, 4)"));
  EXPECT_THAT(OnTape("other"), ElementsAre(HasSubstr("wglShareLists")));
}

TEST_F(ImportWindows, AWglPbufferIsReachedThroughItsDeviceContext) {
  WglWindow(10);
  WglContext(70);
  trace.Call("wglCreatePbufferARB", {Pointer(10), 1, 64, 32, nullptr}, Pointer(90));
  trace.Call("wglGetPbufferDCARB", {Pointer(90)}, Pointer(11));
  WglCurrent(11, 70);
  trace.Call("wglDestroyPbufferARB", {Pointer(90)}, 1);
  EXPECT_THAT(Imported("noteDrawable"),
              ElementsAre(HasSubstr("(1, 64, 32, "), "noteDrawableGone(1)"));
}

TEST_F(ImportWindows, AWindowFollowsItsOnlyViewportFromTheStartOfTheFrame) {
  OpenWindow(8, 8);
  TapeBuilder recorded;
  recorded.OpenWindow(8, 8);
  for (const int side : {8, 20, 12}) {
    Clear(1, 0, 0);
    Viewport(side, side);
    Swap();
    recorded.AddDrawable(1, side, side);
    recorded.Clear(1, 0, 0);
    recorded.Swap();
  }
  ExpectFramesOf(recorded);
}

TEST_F(ImportWindows, AViewportOfAPartLeavesTheSize) {
  OpenWindow(20, 20);
  Swap();
  trace.Call("glPushAttrib", {Bitmask(GL_VIEWPORT_BIT)});
  Viewport(5, 5);
  trace.Call("glPopAttrib");
  Swap();
  trace.Call("glBindFramebuffer", {Enum(GL_FRAMEBUFFER), 1});
  Viewport(99, 99);
  trace.Call("glDeleteFramebuffers", {1, Array({1})});
  Swap();
  trace.Call("glViewport", {-10, -10, 40, 40});
  Viewport(1 << 30, 1 << 30);
  Viewport(20, 20);
  Swap();
  Draw();
  Viewport(5, 5);
  Swap();
  Viewport(6, 6);
  Swap();
  EXPECT_EQ(Sizes(), Lines(6, "20x20"));
}

TEST_F(ImportWindows, AViewportCountsWhereItIsUsedAndNotWhereItIsSet) {
  const auto bind = [this](int name) {
    trace.Call("glBindFramebuffer", {Enum(GL_FRAMEBUFFER), name});
  };
  OpenWindow(20, 20);
  for (const int side : {20, 30}) {
    Viewport(10, 70);
    bind(1);
    Draw();
    Viewport(side, side);
    trace.Call("glPushAttrib", {Bitmask(GL_VIEWPORT_BIT)});
    Viewport(80, 10);
    Draw();
    bind(0);
    Clear(0, 0, 0);
    trace.Call("glPopAttrib");
    Draw();
    Swap();
  }
  EXPECT_THAT(Sizes(), ElementsAre("20x20", "30x30"));
}

TEST_F(ImportWindows, PartialAndCountedSwapsEndFramesUnlessTheyFail) {
  OpenWindow();
  trace.Call("glXCopySubBufferMESA", {Pointer(1), kWindow, 1, 2, 3, 4});
  trace.Call("glXWaitGL");
  for (const int count : {1, -1})
    trace.Call("glXSwapBuffersMscOML", {Pointer(1), kWindow, 0, 0, 0}, count);
  trace.Call("eglMakeCurrent", {Pointer(1), Pointer(90), Pointer(90), Pointer(70)}, 1);
  for (const int works : {1, 0})
    trace.Call("eglPostSubBufferNV", {Pointer(1), Pointer(90), 5, 6, 7, 8}, works);
  EXPECT_THAT(Imported("Buffer"),
              ElementsAre("glXCopySubBufferMESA(1, 1, 2, 3, 4)", "glXSwapBuffersMscOML(1)",
                          "eglPostSubBufferNV(2, 5, 6, 7, 8)"));
  EXPECT_THAT(OnTape("Wait"), ElementsAre("glXWaitGL()"));
  EXPECT_EQ(OpenTape(tape())->summary().frames, 3);
}

TEST_F(ImportWindows, AnInsetMayOverhangButHalvesOfAWindowWidenIt) {
  OpenWindow(20, 20);
  for (int frame = 0; frame < 2; ++frame) {
    trace.Call("glViewport", {12, 12, 10, 10});
    Swap();
  }
  for (const int left : {0, 15}) trace.Call("glViewport", {left, 0, 15, 20});
  Swap();
  EXPECT_THAT(Sizes(), ElementsAre("20x20", "20x20", "30x20"));
}

TEST_F(ImportWindows, AnAnswerGivesTheSizeAndTheUserOverridesAll) {
  OpenWindow(20, 20);
  Swap();
  trace.Call("glXQueryDrawable", {Pointer(1), kWindow, Enum(0x801D), {}}, {}, {{3, Array({7})}});
  Swap();
  EXPECT_THAT(Sizes(), ElementsAre("20x20", "7x20"));
  options.window_size = {3, 2};
  EXPECT_THAT(Sizes(), ElementsAre("3x2", "3x2"));
}

TEST_F(ImportWindows, ASingleBufferedWindowEndsItsFramesAtFlushes) {
  trace.Call("glXChooseVisual", {Pointer(1), 0, Array({4, 0})}, Visual(33));
  CreateContext(kContext, Visual(33));
  MakeCurrent(kWindow, kContext);
  for (const int side : {8, 20}) {
    Viewport(side, side);
    trace.Call("glFlush");
  }
  EXPECT_THAT(Sizes(), ElementsAre("8x8", "20x20"));
}

TEST_F(ImportWindows, ContextsAreLimitedOnlyWhileTheyLive) {
  OpenWindow();
  for (int context = 1; context <= 1100; ++context) {
    CreateContext(1);
    trace.Call("glXDestroyContext", {Pointer(1), Pointer(1)});
  }
  Swap();
  TapeBuilder recorded;
  recorded.OpenWindow();
  recorded.Swap();
  ExpectFramesOf(recorded);
  for (int context = 1; context <= 1100; ++context) CreateContext(context << 8);
  EXPECT_THAT(Refusal(), HasSubstr("past a limit: 1,024 contexts"));
}

}  // namespace
}  // namespace gltape::testing
