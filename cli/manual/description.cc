#include "cli/manual/description.h"

#include <string_view>

#include "absl/strings/str_split.h"
#include "cli/commands/commands.h"

namespace gltape::cli {
namespace {

class Describer final : public Options {
 public:
  explicit Describer(CommandDescription& command) : command_(command) {}

  void Flag(const char* names, bool& /*value*/, const char* help) override { Add(names, "", help); }
  void Text(const char* names, const char* value_name, std::optional<std::string>& /*value*/,
            const char* help) override {
    Add(names, value_name, help);
  }
  void Texts(const char* names, const char* value_name, std::vector<std::string>& /*values*/,
             const char* help) override {
    Add(names, value_name, help).repeats = true;
  }
  void Number(const char* names, std::optional<int64_t>& /*value*/, int64_t /*least*/,
              int64_t /*most*/, const char* help) override {
    Add(names, "N", help);
  }
  void Argument(const char* name, std::string& /*value*/, const char* help) override {
    command_.arguments.push_back({name, help, ArgumentDescription::kFile});
  }
  void OptionalArgument(const char* name, std::string& /*value*/, const char* help) override {
    command_.arguments.push_back({name, help, ArgumentDescription::kOptionalFile});
  }
  void Arguments(const char* name, std::vector<std::string>& /*values*/,
                 const char* help) override {
    command_.arguments.push_back({name, help, ArgumentDescription::kFiles});
  }
  void Rest(const char* name, std::vector<std::string>& /*values*/, const char* help) override {
    command_.arguments.push_back({name, help, ArgumentDescription::kProgram});
  }
  void Example(const char* command_line, const char* effect) override {
    command_.examples.push_back({command_line, effect});
  }

 private:
  OptionDescription& Add(const char* names, const char* value, const char* help) {
    command_.options.push_back({absl::StrSplit(names, ','), value, help});
    return command_.options.back();
  }

  CommandDescription& command_;
};

}  // namespace

std::optional<std::string> GenerateManual(const std::string& format) {
  Manual manual;
  for (const CommandEntry& entry : Commands()) {
    CommandDescription& command = manual.emplace_back();
    command.name = entry.name;
    command.summary = entry.summary;
    Describer describer(command);
    entry.make()->Declare(describer);
  }
  if (format == "man") return ManPage(manual);
  if (format == "bash") return BashCompletion(manual);
  if (format == "zsh") return ZshCompletion(manual);
  return std::nullopt;
}

std::string FillIn(std::string text, const std::string& filling) {
  constexpr std::string_view kMark = "@COMMANDS@\n";
  return text.replace(text.find(kMark), kMark.size(), filling);
}

}  // namespace gltape::cli
