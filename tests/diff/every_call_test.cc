// Checks the meaning that calls.txt gives each call against what the reference does with it. Each
// call is made in frames of its own, while all that it might read changes around it. The calls
// that trim plans to keep must then lead to the same state, objects and picture as all of them do.
#include <gmock/gmock.h>

#include <set>

#include "absl/strings/str_split.h"
#include "replay/gl/api.h"
#include "replay/gl/state/listing.h"
#include "replay/inspect/trim/effect.h"
#include "replay/inspect/trim/plan.h"
#include "replay/player/player.h"
#include "tests/diff/rehearsal.h"

namespace gltape::testing {
namespace {

// A line for each entry of the state, with a hash of its values after a tab.
std::string ListingOf(player::Reference& reference) {
  gl::Context& gl = *reference.current();
  const std::shared_ptr<const raster::Picture> picture = reference.TakePicture(1, false);
  reference.Wait(*picture);
  std::string listing;
  const auto add = [&](std::string_view owner, std::string_view name, Bytes values) {
    listing.append(owner).append(" ").append(name).append("\t");
    listing.append(std::to_string(std::hash<std::string_view>()(AsText(values)))).append("\n");
  };
  add("window", "picture", as_bytes(std::span(&picture->hash, 1)));
  add("", "polygon stipple", as_bytes(std::span(gl.rasterization.polygon_stipple_rows)));
  gl::VisitState(gl, [&](const gl::StateEntry& entry) {
    add(entry.owner, entry.name, as_bytes(entry.values));
  });
  return listing;
}

// No pixel depends on these, so trim lets them go. OpenGL leaves the rest of an invalid raster
// position undefined.
bool IsLetGo(std::string_view entry, const gl::Context& gl) {
  const auto has = [entry](const char* part) { return entry.find(part) != entry.npos; };
  return has("query ") || has("GL_TEXTURE_PRIORITY") || has("_ELEMENT_LOCK_") ||
         (!gl.raster_position.valid && has("GL_CURRENT_RASTER_") && !has("VALID"));
}

inspect::Plan::Objects AllObjects() {
  using enum ObjectClass;
  inspect::Plan::Objects objects;
  for (const ObjectClass type : {kDisplayList, kTexture, kBuffer, kFramebuffer, kRenderbuffer}) {
    for (uint32_t name = 1; name <= 2 * Rehearsal::kNames; ++name) {
      objects.emplace(1, inspect::trim::HandleOf(type, name));
    }
  }
  for (const GLenum unnamed :
       {GL_TEXTURE_1D, GL_TEXTURE_2D, GL_TEXTURE_3D, GL_TEXTURE_CUBE_MAP, GL_TEXTURE_RECTANGLE}) {
    objects.emplace(1, unnamed);
  }
  return objects;
}

class Trial : public Rehearsal {
 public:
  explicit Trial(uint32_t seed) : Rehearsal(seed) {
    MakeTextures();
    GLuint list = 0;
    for (const CallId content : {kGlLineWidth, kGlTranslatef, kGlPointSize, kGlRectf}) {
      Try(kGlNewList, ++list, GL_COMPILE);
      Improvise(content);
      Try(kGlEndList);
    }
    for (const GLuint name : {1, 2}) {
      Try(kGlBindRenderbuffer, GL_RENDERBUFFER, name);
      Try(kGlRenderbufferStorage, GL_RENDERBUFFER, GL_RGBA8, kSide, kSide);
      Try(kGlBindBuffer, GL_ARRAY_BUFFER, name);
      Try(kGlBufferData, GL_ARRAY_BUFFER, int64_t{128}, Corners(), GL_STATIC_DRAW);
    }
    Try(kGlVertexPointer, 2, GL_BYTE, 0, uint64_t{0});
    Try(kGlEnableClientState, GL_VERTEX_ARRAY);
    Try(kGlBindBuffer, GL_ELEMENT_ARRAY_BUFFER, 3);
    Try(kGlBufferData, GL_ELEMENT_ARRAY_BUFFER, int64_t{64}, Indices(), GL_STATIC_DRAW);
    Try(kGlBindFramebuffer, GL_FRAMEBUFFER, 1);
    Try(kGlFramebufferTexture2D, GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0);
    Try(kGlBindFramebuffer, GL_FRAMEBUFFER, 0);
    Try(kGlBeginQuery, GL_SAMPLES_PASSED, 1);
    Try(kGlEndQuery, GL_SAMPLES_PASSED);
    Try(kGlWindowPos2i, 1, 1);
    EndFrame();
  }

  // Makes the call in a frame of its own, after changing what calls commonly read. Returns whether
  // OpenGL accepted it.
  bool Perform(CallId id) {
    ChangeInputs();
    EndFrame();
    bool is_made = false;
    for (const CallId step : PassageWith(id)) {
      const Call* const call = Improvise(FamilyOf(step) == FamilyOf(id) ? id : step);
      if (call == nullptr || call->id != id) continue;
      is_made = true;
      std::vector<inspect::trim::Effect> effects;
      inspect::trim::AppendEffects(*call, effects);
      if (!effects.empty()) groups_ = effects.front().groups;
    }
    EndFrame();
    return is_made;
  }

  // Those that trim takes to save what the last call set.
  inspect::trim::Groups groups() const { return groups_; }

  // The entries of the listing that trim would get wrong in a further frame.
  std::vector<std::string> Losses() {
    Range last;
    last.Add(frames());
    EndFrame();
    const std::unique_ptr<TapeReader> reader = OpenTape(Finish());
    const inspect::Plan plan = *inspect::MakePlan(*reader, {last, true, AllObjects()});
    if (plan.whole.Contains(1)) return {"the plan keeps frames in which nothing is drawn"};
    reader->Rewind();
    player::Reference trimmed(OnOneThread());
    player::Player player(*reader, trimmed);
    while (const Call* const call = reader->Next()) {
      if (plan.Keeps(*reader)) player.Play(*call);
    }
    std::vector<std::string> losses;
    gl::api::GetError(*reference().current());  // Of the calls that were refused.
    const std::string all = ListingOf(reference()), kept = ListingOf(trimmed);
    if (all == kept) return losses;
    const std::set<std::string> ours = absl::StrSplit(all, '\n'),
                                theirs = absl::StrSplit(kept, '\n');
    std::ranges::set_symmetric_difference(ours, theirs, std::back_inserter(losses));
    std::erase_if(losses,
                  [&](const auto& entry) { return IsLetGo(entry, *reference().current()); });
    return losses;
  }

 private:
  static Data Corners() { return Data("\xff\xff\x01\xff\x00\x01\xff\x01", 8) + Data(120, 0); }
  static Data Indices() { return Data("\0\1\2\3", 4) + Data(60, 0); }

  // Some calls are legal, or matter, only among others.
  static std::vector<CallId> PassageWith(CallId id) {
    const std::vector<CallId> passages[] = {
        {kGlBegin, kGlVertex2f, kGlVertex2f, kGlVertex2f, kGlVertex2f, kGlEnd},
        {kGlNewList, kGlLineWidth, kGlEndList},
        {kGlPushMatrix, kGlScalef, kGlPopMatrix},
        {kGlPushAttrib, kGlLineWidth, kGlDepthFunc, kGlPopAttrib},
        {kGlPushClientAttrib, kGlNormalPointer, kGlPixelStorei, kGlPopClientAttrib},
        {kGlMapBuffer, kGlUnmapBuffer},
        {kGlBeginQuery, kGlEndQuery},
        {kGlLockArraysEXT, kGlUnlockArraysEXT}};
    for (const std::vector<CallId>& passage : passages) {
      if (FamilyOf(id) == FamilyOf(passage.front()) || FamilyOf(id) == FamilyOf(passage.back())) {
        return passage;
      }
    }
    if (VerbOf(id) == Verb::kAddsVertex) return {kGlBegin, id, id, id, id, kGlEnd};
    return {id};
  }

  void MakeTextures() {
    const Data texels(AsText(Noise(256)));
    for (const GLuint name : {1, 2}) {
      Try(kGlActiveTexture, GL_TEXTURE0 + name - 1);
      Try(kGlBindTexture, GL_TEXTURE_2D, name);
      Try(kGlTexImage2D, GL_TEXTURE_2D, 0, name == 1 ? GL_RGBA8 : GL_COMPRESSED_RGB_S3TC_DXT1_EXT,
          kSide, kSide, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    }
    Try(kGlBindTexture, GL_TEXTURE_1D, 3);
    Try(kGlTexImage1D, GL_TEXTURE_1D, 0, GL_RGBA8, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    Try(kGlBindTexture, GL_TEXTURE_3D, 4);
    Try(kGlTexImage3D, GL_TEXTURE_3D, 0, GL_RGBA8, 4, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
  }

  // Each of these makes the one before needless, unless a call between them has read it.
  void ChangeInputs() {
    const GLuint turn = ++turns_ % 2;
    Try(kGlActiveTexture, GL_TEXTURE1 - turn);
    Try(kGlClientActiveTexture, GL_TEXTURE1 - turn);
    Try(kGlBindBuffer, GL_ARRAY_BUFFER, 1 + turn);
    Try(kGlBindRenderbuffer, GL_RENDERBUFFER, 1 + turn);
    // Trim does not follow a pop that gives one framebuffer's draw or read buffer to another.
    if (reference().current()->stacks.server.depth == 0) {
      Try(kGlBindFramebuffer, GL_FRAMEBUFFER, turns_ % 3 == 1 ? 1 : 0);
    }
    Try(kGlPixelStorei, GL_UNPACK_SKIP_ROWS, OneOf({1, 2, 3}));
    Try(kGlListBase, 1 - turn);
    Try(kGlLoadIdentity);
    Try(kGlScalef, OneOf({0.5f, 0.75f}), OneOf({0.5f, 0.75f}), 1.0f);
    Try(OneOf({kGlEnable, kGlDisable}), GL_COLOR_MATERIAL);
    Improvise(kGlColor3f);
  }

  inspect::trim::Groups groups_ = 0;
  GLuint turns_ = 0;
};

// After the call has been made a few times, its inputs change again, or it is made once more
// between a push and a pop: of the groups that trim takes to save it, or of all the others.
enum class Ending { kWithOtherInputs, kInItsGroups, kInOtherGroups };

// The reference has no compressed format for these.
bool IsAlwaysRefused(Family family) {
  using enum Family;
  return family == kCompressedTexImage1D || family == kCompressedTexSubImage1D ||
         family == kCompressedTexImage3D || family == kCompressedTexSubImage3D;
}

void ExpectNoLoss(const CallInfo& info, Ending ending) {
  Trial trial(3 * static_cast<uint32_t>(info.id) + static_cast<uint32_t>(ending));
  bool is_made = false;
  for (int i = 0; i < 5; ++i) is_made |= trial.Perform(info.id);
  EXPECT_NE(is_made, IsAlwaysRefused(FamilyOf(info.id))) << info.name;
  if (ending == Ending::kWithOtherInputs) {
    trial.Perform(kGlFlush);
  } else {
    const uint64_t groups = ending == Ending::kInItsGroups ? trial.groups() : ~trial.groups();
    trial.Try(kGlPushAttrib, static_cast<GLbitfield>(groups));
    trial.Try(kGlPushClientAttrib, static_cast<GLbitfield>(groups >> 32));
    trial.Perform(info.id);
    trial.Try(kGlPopClientAttrib);
    trial.Try(kGlPopAttrib);
  }
  EXPECT_THAT(trial.Losses(), ::testing::IsEmpty())
      << info.name << ", ending " << static_cast<int>(ending);
}

// The first call of a family has every ending, and the others one each.
TEST(EveryCall, KeepsWhatItNeedsWhenTrimmed) {
  std::set<Family> seen;
  for (const CallInfo& info : AllCalls()) {
    if (!info.Has(CallInfo::kGl)) continue;
    const bool is_first = seen.insert(FamilyOf(info.id)).second;
    for (const int ending : {0, 1, 2}) {
      if (is_first || ending == static_cast<int>(info.id) % 3) ExpectNoLoss(info, Ending{ending});
    }
  }
}

// Two calls that the table wrongly gives the same state would make each other needless.
TEST(EveryCall, ThatSetsStateLeavesThatOfTheOthers) {
  for (const uint32_t seed : {1, 2, 3}) {
    Trial trial(seed);
    trial.Perform(kGlFlush);
    std::vector<CallInfo> calls(AllCalls().begin(), AllCalls().end());
    std::ranges::shuffle(calls, std::minstd_rand(seed));
    for (const CallInfo& info : calls) {
      const Verb verb = VerbOf(info.id);
      if (verb == Verb::kSets || verb == Verb::kPointsToArray) trial.Improvise(info.id);
    }
    trial.EndFrame();
    EXPECT_THAT(trial.Losses(), ::testing::IsEmpty()) << "seed " << seed;
  }
}

}  // namespace
}  // namespace gltape::testing
