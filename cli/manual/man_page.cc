// gltape(1): the prose of gltape.1.in around a section for each command.
#include "cli/manual/description.h"
#include "cli/manual/gltape.1.in.h"

namespace gltape::cli {
namespace {

// Roff would otherwise curl the quotes and turn dashes into hyphens, which no shell takes.
std::string Escaped(const std::string& text) {
  std::string roff = text.starts_with('.') ? "\\&" : "";
  for (const char c : text) {
    switch (c) {
      case '-': roff += "\\-"; break;
      case '\\': roff += "\\e"; break;
      case '\'': roff += "\\(aq"; break;
      case '`': roff += "\\(ga"; break;
      case '^': roff += "\\(ha"; break;
      case '~': roff += "\\(ti"; break;
      default: roff += c;
    }
  }
  return roff;
}

std::string Bold(const std::string& text) { return "\\fB" + Escaped(text) + "\\fR"; }
std::string Italic(const std::string& text) { return "\\fI" + Escaped(text) + "\\fR"; }

std::string Item(const std::string& tag, const std::string& text) {
  return ".TP\n" + tag + "\n" + Escaped(text) + "\n";
}

std::string Synopsis(const CommandDescription& command) {
  std::string line = Bold("gltape " + command.name);
  if (!command.options.empty()) line += " [" + Italic("OPTION") + "]...";
  for (const ArgumentDescription& argument : command.arguments) {
    const std::string name = Italic(argument.name);
    switch (argument.kind) {
      case ArgumentDescription::kFile: line += " " + name; break;
      case ArgumentDescription::kOptionalFile: line += " [" + name + "]"; break;
      case ArgumentDescription::kFiles: line += " " + name + "..."; break;
      case ArgumentDescription::kProgram:
        line += " " + Bold("--") + " " + name + " [" + Italic("ARGUMENT") + "]...";
    }
  }
  return line + "\n";
}

std::string Section(const CommandDescription& command) {
  std::string roff =
      ".SS " + command.name + "\n" + Synopsis(command) + ".PP\n" + Escaped(command.summary) + ".\n";
  for (const ArgumentDescription& argument : command.arguments) {
    roff += Item(Italic(argument.name), argument.help + ".");
  }
  for (const OptionDescription& option : command.options) {
    std::string tag;
    for (const std::string& name : option.names) tag += (tag.empty() ? "" : ", ") + Bold(name);
    if (!option.value.empty()) tag += " " + Italic(option.value);
    roff += Item(tag, option.help + ".");
  }
  roff += ".PP\nExamples:\n";
  for (const ExampleDescription& example : command.examples) {
    roff += Item(Bold(example.command_line), example.effect);
  }
  return roff;
}

}  // namespace

std::string ManPage(const Manual& manual) {
  std::string sections;
  for (const CommandDescription& command : manual) sections += Section(command);
  return ".TH GLTAPE 1 \"\" \"gltape " GLTAPE_VERSION "\"\n" + FillIn(embedded::kManPage, sections);
}

}  // namespace gltape::cli
