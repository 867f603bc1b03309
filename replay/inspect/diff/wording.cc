#include "replay/inspect/diff/wording.h"

#include <algorithm>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "common/base/contrast.h"
#include "common/base/text.h"
#include "common/calls/call_printer.h"
#include "common/calls/meaning.h"
#include "replay/inspect/common/report.h"

namespace gltape::inspect {
namespace {

constexpr size_t kMaxCallText = 80, kMaxValueText = 48, kMaxAddresses = 256;

// Linux loads no program below this. What is less is an offset into a buffer object.
constexpr uint64_t kLowestAddress = 0x400000;

std::string TextWithoutAddresses(const Call& call) {
  std::string text = FormatCall(call);
  const Value* value = call.arguments.data();
  for (const Parameter& parameter : Describe(call.id).parameters) {
    const auto& [bits, memory] = *value++;
    const auto hide = [&text](uint64_t address) {
      if (address < kLowestAddress) return;
      absl::StrReplaceAll({{absl::StrCat("0x", absl::Hex(address)), "<pointer>"}}, &text);
    };
    if (parameter.scalar == Scalar::kAddress || parameter.kind != ParameterKind::kScalar)
      hide(bits);
    if (parameter.scalar != Scalar::kAddress) continue;
    const std::span<const uint64_t> addresses = Value{0, memory}.AsArray<uint64_t>();
    std::ranges::for_each(addresses.first(std::min(addresses.size(), kMaxAddresses)), hide);
  }
  return text;
}

std::string Whole(const Call& call) {
  const std::string text = TextWithoutAddresses(call);
  const size_t end = std::min(text.find(") = "), text.find(") /*"));
  return Shortened(end == std::string::npos ? text : text.substr(0, end + 1), kMaxCallText);
}

// With the constants that it starts with and shares with `other`: glLightf(GL_LIGHT0, GL_X, ...).
std::string Brief(const Call& call, const Call& other) {
  std::string text = NameOf(call) + "(";
  const std::span<const Parameter> parameters = Describe(call.id).parameters;
  for (size_t i = 0; i < parameters.size(); ++i) {
    const bool is_kept =
        parameters[i].scalar == Scalar::kEnum && call.arguments[i].bits == other.arguments[i].bits;
    absl::StrAppend(&text, i == 0 ? "" : ", ",
                    is_kept ? FormatValue(call, parameters[i], call.arguments[i]) : "...");
    if (!is_kept) break;
  }
  return text + ")";
}

// The one element in which two arrays differ, as arrays of their own.
std::optional<std::array<Value, 2>> OnlyDifference(Scalar scalar, Bytes a, Bytes b) {
  const size_t size = SizeOf(scalar);
  if (a.size() != b.size()) return std::nullopt;
  const size_t at = (std::ranges::mismatch(a, b).in1 - a.begin()) / size * size;
  if (at + size > a.size() || !std::ranges::equal(a.subspan(at + size), b.subspan(at + size))) {
    return std::nullopt;
  }
  return {{Value{0, a.subspan(at, size)}, Value{0, b.subspan(at, size)}}};
}

// By side: the arguments that differ.
std::array<std::vector<std::string>, 2> DifferingArguments(const Call& before, const Call& after) {
  std::array<std::vector<std::string>, 2> texts;
  const std::span<const Parameter> parameters = Describe(after.id).parameters;
  for (size_t i = 0; i < parameters.size(); ++i) {
    const Parameter& parameter = parameters[i];
    std::array values = {before.arguments[i], after.arguments[i]};
    const auto& [a, b] = values;
    if (parameter.is_output || (a.bits == b.bits && std::ranges::equal(a.memory, b.memory)))
      continue;
    const auto element = parameter.kind == ParameterKind::kArray
                             ? OnlyDifference(parameter.scalar, a.memory, b.memory)
                             : std::nullopt;
    for (const Side side : kSides) {
      const std::string text =
          FormatValue(side == kBefore ? before : after, parameter, element.value_or(values)[side]);
      texts[side].push_back(element ? text.substr(1, text.size() - 2) : text);
    }
    // An address is worth a word only if nothing else differs: then it is an offset.
    if (parameter.scalar != Scalar::kAddress || (texts[0].size() == 1 && after.regions.empty())) {
      continue;
    }
    for (std::vector<std::string>& side : texts) side.pop_back();
  }
  return texts;
}

// What the call is, and what happened to it.
std::pair<std::string, std::string> DescribeChanged(const Call& before, const Call& after) {
  if (MeaningOf(before.id).plain_spelling != MeaningOf(after.id).plain_spelling) {
    return {Whole(after), "now stands where " + Whole(before) + " stood"};
  }
  const auto [was, now] = DifferingArguments(before, after);
  if (now.empty() && MeaningOf(after.id).names_objects)
    return {Whole(after), "now names another object"};
  const auto [was_text, now_text] =
      ShortenedApart(absl::StrJoin(was, ", "), absl::StrJoin(now, ", "), kMaxValueText);
  if (was_text == now_text) return {Whole(after), "now has other data"};
  return {Brief(after, before),
          absl::StrCat("now passes ", now_text, " where it passed ", was_text)};
}

std::pair<std::string, std::string> DescribeCalls(const Edit& edit, const Call* before,
                                                  const Call* after, bool is_earlier) {
  const uint64_t was = edit.stretch[kBefore].calls(), now = edit.stretch[kAfter].calls();
  if (edit.move && after != nullptr) {
    return {Whole(*after), absl::StrCat(now > 1 ? "starts " + WithCommas(now) + " calls that " : "",
                                        "moved ", is_earlier ? "up" : "down", ", from call ",
                                        WithCommas(CallAt(edit.stretch[kBefore].begin)))};
  }
  if (before == nullptr) {
    return {Whole(*after), now > 1 ? "starts " + WithCommas(now) + " new calls" : "is new"};
  }
  if (after == nullptr) {
    return {Whole(*before), was > 1
                                ? "started " + WithCommas(was) + " calls that are no longer made"
                                : "is no longer made"};
  }
  if (was <= 1 && now <= 1) return DescribeChanged(*before, *after);
  return {Whole(*after),
          absl::StrCat("starts ", WithCommas(now), now == 1 ? " call" : " calls", " in place of ",
                       WithCommas(was), was == 1 ? " other" : " others")};
}

}  // namespace

report::CallSite AddressFreeSiteOf(const Call& call, const TapeReader& reader) {
  report::CallSite site = SiteOf(call, reader);
  site.set_text(TextWithoutAddresses(call));
  return site;
}

report::Diff::Change DescribeEdit(Edit edit, std::optional<uint64_t> frame,
                                  std::array<Cursor, 2>& tapes) {
  using Out = report::Diff::Change;
  Out change;
  // Each edit of a move has an empty stretch, which says where the other tape stands at that point.
  const bool is_earlier =
      edit.move &&
      (edit.stretch[kBefore].empty() ? edit.stretch[kBefore].begin <= (*edit.move)[kBefore].begin
                                     : edit.stretch[kAfter].begin > (*edit.move)[kAfter].begin);
  if (edit.move) edit.stretch = *edit.move;
  std::array<const Call*, 2> calls{};
  for (const Side side : kSides) {
    if (!edit.stretch[side].empty()) calls[side] = tapes[side].Find(edit.stretch[side].begin);
    if (calls[side] == nullptr) continue;
    report::CallSite& site = side == kBefore ? *change.mutable_before() : *change.mutable_after();
    site = AddressFreeSiteOf(*calls[side], tapes[side].reader());
    site.set_list(edit.list[side]);
  }
  if (calls[kBefore] == nullptr && calls[kAfter] == nullptr) return change;
  change.set_kind(edit.move              ? Out::MOVED
                  : !change.has_before() ? Out::ADDED
                  : change.has_after()   ? Out::CHANGED
                                         : Out::REMOVED);
  change.set_calls(
      std::max({edit.stretch[kBefore].calls(), edit.stretch[kAfter].calls(), uint64_t{1}}));

  const report::CallSite& site = change.has_after() ? change.after() : change.before();
  const auto [subject, predicate] = DescribeCalls(edit, calls[kBefore], calls[kAfter], is_earlier);
  const auto own_frame = static_cast<uint64_t>(site.frame());
  change.set_summary(absl::StrCat(
      "call ", WithCommas(site.number()), " ", subject,
      site.list() != 0 ? absl::StrCat(" in display list ", site.list()) : "",
      frame && own_frame != *frame ? absl::StrCat(" of frame ", own_frame) : "", " ", predicate));
  return change;
}

}  // namespace gltape::inspect
