#include "cli/reports/diff_text.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "common/base/contrast.h"
#include "common/base/text.h"

namespace gltape::cli {
namespace {

using Diff = report::Diff;

constexpr int kCausesInFull = 2, kCausesShown = 5, kVariablesShown = 3, kChangesShown = 4;
constexpr size_t kDetailWidth = 130;

class Writer {
 public:
  Writer(const Diff& diff, DiffStyle style)
      : diff_(diff), all_(style == DiffStyle::kAll), names_flags_(style != DiffStyle::kQuoted) {}

  std::string Write() {
    int told = 0;
    List(diff_.causes(), kCausesShown, "cause",
         [&](const Diff::Cause& cause) { WriteCause(cause, all_ || ++told <= kCausesInFull); });
    WriteOtherChanges(true, false, "Changes that do not show:");
    WriteOtherChanges(false, true, "Changes that may show, but only within the tolerances:");
    WriteOtherChanges(false, false,
                      names_flags_
                          ? "Changes that were not examined (--frames chooses their frames):"
                          : "Changes that were not examined:");
    WriteState();
    if (all_) WriteFrames();
    if (!text_.empty() && !text_.ends_with("\n\n")) text_ += '\n';
    if (names_flags_) {
      for (const std::string& warning : diff_.warnings()) Line("Warning: ", warning);
    }
    for (const std::string& failure : diff_.failures()) Line("FAILED: ", failure);
    if (!diff_.failed()) Line(diff_.summary());
    return text_;
  }

 private:
  template <typename... Parts>
  void Line(const Parts&... parts) {
    absl::StrAppend(&text_, parts..., "\n");
  }

  std::string Fit(const std::string& text, size_t width = kDetailWidth) const {
    return all_ ? text : Shortened(text, width);
  }

  template <typename Items, typename Write>
  void List(const Items& items, int limit, const char* noun, Write write) {
    const int count = static_cast<int>(items.size()), shown = all_ ? count : std::min(count, limit);
    std::for_each_n(items.begin(), shown, write);
    if (shown == count) return;
    Line("  and ", Counted(count - shown, std::string("more ") + noun),
         names_flags_ ? "; --all lists them" : "");
  }

  std::pair<std::string, std::string> FitApart(const std::string& a, const std::string& b,
                                               size_t width) const {
    return all_ ? std::pair(a, b) : ShortenedApart(a, b, width);
  }

  void WriteCall(const char* label, const report::CallSite& call) {
    Line(label, "call ", WithCommas(call.number()), "  ", Fit(call.text()));
  }

  // A call that moved, or that has other data behind its arguments, reads the same in both tapes.
  void WriteCalls(const Diff::Change& change) {
    const auto [was, now] = FitApart(change.before().text(), change.after().text(), kDetailWidth);
    if (was == now) return WriteCall("  call    ", change.after());
    if (change.has_before())
      Line("  before  call ", WithCommas(change.before().number()), "  ", was);
    if (change.has_after()) Line("  after   call ", WithCommas(change.after().number()), "  ", now);
  }

  std::string Describe(const Diff::Variable& variable) const {
    const auto [was, now] = FitApart(variable.before(), variable.after(), kDetailWidth / 3);
    if (was == now) return variable.name() + " has other contents";
    return absl::StrCat(variable.name(), " is ", now, " and was ", was);
  }

  void WriteCause(const Diff::Cause& cause, bool in_full) {
    Line(cause.summary());
    if (!in_full) return;
    const Diff::Change& change = cause.change();
    WriteCalls(change);
    if (cause.has_pixel()) WritePixel(cause);
    List(cause.state(), kVariablesShown, "variable",
         [this](const Diff::Variable& variable) { Line("  state   ", Describe(variable)); });
    if (change.count() > 1) {
      Line("  occurs  ", WithCommas(change.count()), " times, in ",
           Fit(FramesText(change.frames())));
    }
    Line("  shows   in ", Fit(FramesText(cause.frames())), "\n");
  }

  void WritePixel(const Diff::Cause& cause) {
    const auto color = [](const auto& channels) {
      return absl::StrJoin(channels.begin(), channels.begin() + std::min(channels.size(), 3), " ");
    };
    const Diff::Pixel& pixel = cause.pixel();
    const bool has_text = !pixel.after_text().empty();
    Line("  pixel   ", pixel.x(), ",", pixel.y(), " is ",
         has_text ? pixel.after_text() : color(pixel.after()), " and was ",
         has_text ? pixel.before_text() : color(pixel.before()));
    if (cause.has_after_draw()) {
      WriteCall("  draw    ", cause.after_draw());
    } else if (cause.has_before_draw()) {
      WriteCall("  draw    no longer made: ", cause.before_draw());
    }
  }

  void WriteOtherChanges(bool harmless, bool within_tolerance, const char* heading) {
    std::vector<const Diff::Change*> changes;
    for (const Diff::Change& change : diff_.other_changes()) {
      if (change.harmless() == harmless && change.within_tolerance() == within_tolerance) {
        changes.push_back(&change);
      }
    }
    if (changes.empty()) return;
    Line(heading);
    List(changes, kChangesShown, "change", [this](const Diff::Change* change) {
      const std::string times = change->count() > 1 ? WithCommas(change->count()) + " times, " : "";
      Line("  ", change->summary(), " (", times, Fit(FramesText(change->frames()), 32), ")");
    });
  }

  // After a cause, the state at its draw says more.
  void WriteState() {
    if (diff_.state().empty() || (!all_ && !diff_.causes().empty())) return;
    Line("State that differs at the end of a frame:");
    List(diff_.state(), kChangesShown, "variable", [this](const Diff::StateChange& change) {
      Line("  ", Describe(change.variable()), " (", Fit(FramesText(change.frames()), 32), ")");
    });
  }

  void WriteFrames() {
    if (!diff_.frames().empty()) Line("Frames that differ:");
    for (const Diff::Frame& frame : diff_.frames()) {
      const report::Box& box = frame.box();
      Line("  ", frame.label().empty() ? absl::StrCat("frame ", frame.frame()) : frame.label(),
           frame.witness() ? ", as the driver drew it: " : ": ", WithCommas(frame.changed_pixels()),
           " of ", WithCommas(frame.pixels()), " pixels changed, by up to ",
           Counted(frame.levels(), "level"), ", within ",
           absl::StrJoin({box.x(), box.y(), box.width(), box.height()}, ","),
           frame.failed() ? "" : " (tolerated)");
    }
  }

  const Diff& diff_;
  const bool all_, names_flags_;
  std::string text_;
};

}  // namespace

std::string FramesText(const std::string& frames) {
  return (frames.find_first_of(",-") == std::string::npos ? "frame " : "frames ") + frames;
}

std::string DiffText(const report::Diff& diff, DiffStyle style) {
  return Writer(diff, style).Write();
}

}  // namespace gltape::cli
