// Completion for bash and zsh. The name of an option's value says what completes it.
#include <algorithm>

#include "cli/manual/completion.bash.in.h"
#include "cli/manual/completion.zsh.in.h"
#include "cli/manual/description.h"

namespace gltape::cli {
namespace {

bool IsFolder(const std::string& value) { return value == "DIR"; }
bool IsFile(const std::string& value) {
  return value == "FILE" || value == "OUT" || value.find('.') != std::string::npos;
}

// "reference driver" for "reference|driver". A name in capitals is no choice.
std::string Choices(std::string value) {
  if (value == "RANGE") return "last";
  if (std::ranges::any_of(value, [](char c) { return c >= 'A' && c <= 'Z'; })) return "";
  std::ranges::replace(value, '|', ' ');
  std::ranges::replace(value, ',', ' ');
  return value;
}

std::string Quoted(const std::string& text) {
  std::string word = "'";
  for (const char c : text) word += c == '\'' ? "'\\''" : std::string(1, c);
  return word + "'";
}

std::string BashCase(const CommandDescription& command) {
  std::string text = "    " + command.name + ")\n      options+=(";
  for (const OptionDescription& option : command.options) {
    const std::string kind = option.value.empty()     ? "flag"
                             : IsFolder(option.value) ? "folder"
                             : IsFile(option.value)   ? "file"
                                                      : "words " + Choices(option.value);
    for (const std::string& name : option.names) text += " [" + name + "]=" + Quoted(kind);
  }
  text += " )\n";
  for (const ArgumentDescription& argument : command.arguments) {
    if (argument.kind == ArgumentDescription::kProgram) text += "      runs_program=yes\n";
  }
  return text + "      ;;\n";
}

// For a field of a specification of _arguments.
std::string ZshEscaped(const std::string& text) {
  std::string field;
  for (const char c : text) {
    if (c == '[' || c == ']' || c == ':' || c == '\\') field += '\\';
    field += c;
  }
  return field;
}

std::string ZshValue(const std::string& value) {
  if (value.empty()) return "";
  const std::string choices = Choices(value);
  return ":" + ZshEscaped(value) + ":" +
         (IsFolder(value)   ? "_files -/"
          : IsFile(value)   ? "_files"
          : choices.empty() ? " "
                            : "(" + choices + ")");
}

std::string ZshCase(const CommandDescription& command) {
  std::string text = "  " + command.name + ")\n    specs+=(\n";
  const auto add = [&text](const std::string& spec) { text += "      " + Quoted(spec) + "\n"; };
  for (const OptionDescription& option : command.options) {
    for (const std::string& name : option.names) {
      add((option.repeats ? "*" : "") + name + "[" + ZshEscaped(option.help) + "]" +
          ZshValue(option.value));
    }
  }
  for (const ArgumentDescription& argument : command.arguments) {
    switch (argument.kind) {
      case ArgumentDescription::kFile: add(":" + argument.name + ":_files"); break;
      case ArgumentDescription::kOptionalFile: add("::" + argument.name + ":_files"); break;
      case ArgumentDescription::kFiles: add("*:" + argument.name + ":_files"); break;
      case ArgumentDescription::kProgram:
        add("(-):" + argument.name + ":_command_names -e");
        add("*::ARGUMENT:_normal");
    }
  }
  return text + "    )\n    ;;\n";
}

}  // namespace

std::string BashCompletion(const Manual& manual) {
  std::string names, cases;
  for (const CommandDescription& command : manual) {
    names += " " + command.name;
    cases += BashCase(command);
  }
  return FillIn(
      embedded::kBashCompletion,
      "  local commands=" + Quoted(names) + "\n  case ${COMP_WORDS[1]} in\n" + cases + "  esac\n");
}

std::string ZshCompletion(const Manual& manual) {
  std::string names, cases;
  for (const CommandDescription& command : manual) {
    names += "  " + Quoted(command.name + ":" + command.summary) + "\n";
    cases += ZshCase(command);
  }
  return FillIn(embedded::kZshCompletion,
                "names=(\n" + names + ")\ncase $words[2] in\n" + cases + "esac\n");
}

}  // namespace gltape::cli
