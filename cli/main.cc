// Parses the command line and runs one command. The only file that includes CLI11.
#include <CLI/CLI.hpp>
#include <charconv>
#include <cstdio>
#include <new>

#include "absl/strings/str_cat.h"
#include "cli/commands/commands.h"
#include "cli/manual/description.h"
#include "common/base/text.h"
#include "common/tape/format.h"
#include "common/tape/mishaps.h"
#include "replay/import/trace_stream.h"
#include "replay/raster/device.h"

namespace gltape::cli {
namespace {

constexpr char kSummary[] = "Records OpenGL programs, and replays them bit for bit with no GPU.";
constexpr char kFooter[] = R"(Examples:
  gltape record -o gears.gltape --frames 60 -- glxgears
  gltape replay gears.gltape --out frames

Exit status: 0 fine, 1 differences, 2 bad usage or unreadable input, 3 done but incomplete.
`gltape COMMAND --help` describes a command.)";

class ParserOptions final : public Options {
 public:
  explicit ParserOptions(CLI::App& app) : app_(app) {}

  void Flag(const char* names, bool& value, const char* help) override {
    app_.add_flag_callback(
        names, [&value] { value = true; }, help);
  }

  void Text(const char* names, const char* value_name, std::optional<std::string>& value,
            const char* help) override {
    Add(names, help, [&value](const std::string& text) { value = text; })->type_name(value_name);
  }

  void Texts(const char* names, const char* value_name, std::vector<std::string>& values,
             const char* help) override {
    AddMany(names, help, values)->type_name(value_name);
  }

  void Number(const char* names, std::optional<int64_t>& value, int64_t least, int64_t most,
              const char* help) override {
    // CLI11's own conversion would read 010 as 8.
    Add(names, help, [=, &value](const std::string& text) {
      const char* const end = text.data() + text.size();
      const auto [stop, error] = std::from_chars(text.data(), end, value.emplace());
      if (error == std::errc() && stop == end && *value >= least && *value <= most) return;
      const std::string limit = most == INT64_MAX ? " up" : absl::StrCat(" to ", most);
      throw CLI::ValidationError(
          absl::StrCat(names, " takes a whole number from ", least, limit, ", not '", text, "'"));
    })->type_name("N");
  }

  void Argument(const char* name, std::string& value, const char* help) override {
    Add(name, help, [&value](const std::string& text) { value = text; })->required();
  }

  void OptionalArgument(const char* name, std::string& value, const char* help) override {
    Add(name, help, [&value](const std::string& text) { value = text; });
  }

  void Arguments(const char* name, std::vector<std::string>& values, const char* help) override {
    AddMany(name, help, values)->expected(1, -1)->allow_extra_args()->required();
  }

  void Rest(const char* name, std::vector<std::string>& values, const char* help) override {
    Add(name, help, [](const std::string& /*placeholder*/) {})->type_name("...")->required();
    rest_ = &values;
  }

  void Example(const char* command_line, const char* effect) override {
    absl::StrAppend(&examples_, "\n  ", command_line, "\n      ", effect);
    app_.footer(examples_);
  }

  // CLI11 would take a program's flags for ours, and split a word like [a,b]. So it sees one
  // placeholder in place of the rest. `words` starts with the command's name.
  void TakeRest(std::vector<std::string>& words) const {
    if (rest_ == nullptr) return;
    size_t own = 1;
    while (own < words.size() && words[own].starts_with('-') && words[own] != "--") {
      const CLI::Option* option = app_.get_option_no_throw(words[own]);
      own += option != nullptr && option->get_items_expected_max() > 0 ? 2 : 1;
    }
    if (own >= words.size()) return;
    rest_->assign(words.begin() + own + (words[own] == "--" ? 1 : 0), words.end());
    words.resize(own);
    if (!rest_->empty()) words.emplace_back("placeholder");
  }

 private:
  CLI::Option* Add(const char* names, const char* help,
                   const std::function<void(const std::string&)>& store) {
    const auto store_last = [store](const CLI::results_t& words) {
      store(words.back());
      return true;
    };
    return app_.add_option(names, store_last, help);
  }

  CLI::Option* AddMany(const char* names, const char* help, std::vector<std::string>& values) {
    const auto store = [&values](const CLI::results_t& words) {
      values = words;
      return true;
    };
    return app_.add_option(names, store, help)->take_all();
  }

  CLI::App& app_;
  std::vector<std::string>* rest_ = nullptr;
  std::string examples_ = "Examples:";
};

int Fail(std::string_view message) {
  std::fprintf(stderr, "gltape: %s\n", Printable(message).c_str());
  return kBadInput;
}

absl::StatusOr<int> Generate(const std::string& format) {
  const std::optional<std::string> text = GenerateManual(format);
  if (!text) {
    return absl::InvalidArgumentError("--generate takes man, bash or zsh, not '" + format + "'");
  }
  std::fputs(text->c_str(), stdout);
  return kFine;
}

std::string MessageOf(const absl::Status& error) {
  std::string message(error.message());
  const std::optional<std::string> path = ForeignFileOf(error);
  if (!path) return message;
  const absl::StatusOr<InputFile> file = InputFile::Open(*path);
  if (!file.ok() || !IsTrace(*file)) return message;
  return message + " but a trace of apitrace's; convert it with: gltape import " + *path;
}

int Conclude(const absl::StatusOr<int>& status) {
  const bool written = std::fflush(stdout) == 0 && std::ferror(stdout) == 0;
  if (!status.ok()) return Fail(MessageOf(status.status()));
  return written ? *status : Fail("cannot write to standard output");
}

int Main(int argc, char** argv) {
  CLI::App app(kSummary, "gltape");
  app.footer(kFooter);
  app.set_version_flag(
      "--version", absl::StrCat("gltape " GLTAPE_VERSION " (renderer revision ", raster::kRevision,
                                ", tape format ", kFormatVersion, ")"));
  std::optional<std::string> format;
  ParserOptions(app).Text("--generate", "man|bash|zsh", format,
                          "Print the man page, or the completion for a shell");
  app.require_subcommand(0, 1);
  std::unique_ptr<Command> chosen;
  std::vector<std::string> words(argv + 1, argv + argc);
  const std::string name = argc > 1 ? argv[1] : "";
  for (const CommandEntry& entry : Commands()) {
    CLI::App& parser = *app.add_subcommand(entry.name, entry.summary)->group("Commands");
    if (name != entry.name) continue;
    chosen = entry.make();
    ParserOptions options(*parser.footer(""));
    chosen->Declare(options);
    options.TakeRest(words);
  }
  if (!chosen && !name.starts_with('-')) {
    return Fail(absl::StrCat(name.empty() ? "no command given" : "no command '" + name + "'",
                             "; see gltape --help"));
  }
  try {
    app.parse(std::vector(words.rbegin(), words.rend()));  // As CLI11 wants them.
  } catch (const CLI::Success& help) {
    return app.exit(help);
  } catch (const CLI::ParseError& error) {
    return Fail(absl::StrCat(error.what(), "; see gltape ", chosen ? name + " " : "", "--help"));
  }
  if (format) return Conclude(Generate(*format));
  return chosen ? Conclude(chosen->Run()) : Fail("no command given; see gltape --help");
}

}  // namespace
}  // namespace gltape::cli

int main(int argc, char** argv) {
  try {
    return gltape::cli::Main(argc, argv);
  } catch (const std::bad_alloc&) {
    return gltape::cli::Fail("out of memory");
  } catch (const std::exception& error) {
    return gltape::cli::Fail(error.what());
  }
}
