// What the commands declare, as data, and the manuals that are made of it.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace gltape::cli {

struct OptionDescription {
  std::vector<std::string> names;  // Like "-o" and "--output".
  std::string value;               // Like "FILE". Empty for a flag.
  std::string help;
  bool repeats = false;
};

struct ArgumentDescription {
  enum Kind { kFile, kOptionalFile, kFiles, kProgram };

  std::string name, help;
  Kind kind = kFile;
};

struct ExampleDescription {
  std::string command_line, effect;
};

struct CommandDescription {
  std::string name, summary;
  std::vector<ArgumentDescription> arguments;
  std::vector<OptionDescription> options;
  std::vector<ExampleDescription> examples;
};

using Manual = std::vector<CommandDescription>;

std::string ManPage(const Manual& manual);
std::string BashCompletion(const Manual& manual);
std::string ZshCompletion(const Manual& manual);

// One of these for all commands, by the name "man", "bash" or "zsh".
std::optional<std::string> GenerateManual(const std::string& format);

// `text` with `filling` in the place of the line "@COMMANDS@".
std::string FillIn(std::string text, const std::string& filling);

}  // namespace gltape::cli
