// gltape state: all of OpenGL's state at a frame or a call.
#include "replay/inspect/state/state.h"

#include "absl/strings/str_cat.h"
#include "cli/commands/commands.h"
#include "cli/commands/tape_command.h"

namespace gltape::cli {
namespace {

report::State StateReport(const inspect::State& state) {
  report::State out;
  out.set_frame(state.frame);
  out.set_call(state.call);
  out.set_call_text(state.call_text);
  for (const inspect::ContextState& context : state.contexts) {
    report::State::Context& context_out = *out.add_contexts();
    context_out.set_id(context.id);
    context_out.set_current(context.is_current);
    for (const inspect::Variable& variable : context.variables) {
      report::State::Variable& item = *context_out.add_variables();
      item.set_owner(variable.owner);
      item.set_name(variable.name);
      item.set_text(FormatValues(variable));
      item.mutable_values()->Add(variable.values.begin(), variable.values.end());
    }
  }
  *out.mutable_gaps() = ToReport(state.gaps);
  return out;
}

// Each line stands alone, for grep and diff.
void PrintState(const inspect::State& state) {
  Print(absl::StrCat("// frame ", state.frame, ", after call ", state.call, ": ", state.call_text,
                     "\n"));
  if (state.contexts.empty()) Print("// no context exists\n");
  for (const inspect::ContextState& context : state.contexts) {
    Print(absl::StrCat("// context ", context.id, context.is_current ? ", current\n" : "\n"));
    for (const inspect::Variable& variable : context.variables) {
      Print(absl::StrCat(variable.owner, variable.owner.empty() ? "" : ": ", variable.name, " = ",
                         FormatValues(variable), "\n"));
    }
  }
}

class StateCommand final : public TapeCommand {
  void DeclareOwn(Options& options) override {
    options.Text("--frame", "N", frame_, "At the end of this frame: a number, or last");
    options.Text("--call", "N", call_, "Just after this call: a number, or last");
    options.Example("gltape state gears.gltape --frame 9 | grep material",
                    "Show the materials at the end of frame 9.");
    options.Example("gltape state gears.gltape --call 4211 --json", "Show all state after a call.");
  }

  absl::StatusOr<inspect::Moment> ChooseMoment(const TapeReader& reader) const {
    if (frame_.has_value() == call_.has_value()) {
      return absl::InvalidArgumentError("state needs either --frame N or --call N");
    }
    const absl::StatusOr<uint64_t> number =
        frame_ ? ChooseFrame("--frame", *frame_, reader) : ChooseCall("--call", *call_, reader);
    if (!number.ok()) return number.status();
    using Unit = inspect::Moment::Unit;
    return inspect::Moment{frame_ ? Unit::kFrame : Unit::kCall, *number};
  }

  absl::StatusOr<int> RunOn(TapeReader& reader) override {
    const absl::StatusOr<inspect::Moment> moment = ChooseMoment(reader);
    if (!moment.ok()) return moment.status();
    const absl::StatusOr<inspect::State> state =
        inspect::StateAt(reader, *moment, ProgressLine(reader.summary().frames).callback());
    if (!state.ok()) return state.status();
    json() ? PrintJson(StateReport(*state)) : PrintState(*state);
    return SayGaps(reader.summary(), state->gaps);
  }

  std::optional<std::string> frame_, call_;
};

}  // namespace

std::unique_ptr<Command> MakeState() { return std::make_unique<StateCommand>(); }

}  // namespace gltape::cli
