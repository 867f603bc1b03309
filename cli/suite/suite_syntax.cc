// The only file that includes toml++, which is slow to compile.
#include "cli/suite/suite_syntax.h"

// It asserts on some malformed files that it otherwise rejects with a message.
#define TOML_ASSERT(condition) static_assert(true)
#define TOML_ENABLE_FORMATTERS 0
#include <toml++/toml.h>

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "cli/suite/spelling.h"
#include "cli/support/diff_options.h"
#include "common/tape/tape_header.h"

namespace gltape::cli {
namespace {

using toml::node;

constexpr double kMaxTimeout = 7 * 24 * 3600;

// Thrown, as toml++ throws its own, and caught with them in ParseCases.
struct Mistake {
  uint32_t line;
  std::string message;
};

// Thrown by the reader of a key. ReadKey adds the key and what it takes.
struct BadValue {};

void Require(bool is_good) {
  if (!is_good) throw BadValue();
}

template <typename T>
T As(const node& value) {
  Require(value.is<T>());
  return *value.value_exact<T>();
}

// A null would silently cut an argument or a path.
std::string Word(const node& value) {
  std::string word = As<std::string>(value);
  Require(word.find('\0') == std::string::npos);
  return word;
}

std::string Text(const node& value) {
  Require(!Word(value).empty());
  return Word(value);
}

int64_t Whole(const node& value, int64_t least, int64_t most = INT64_MAX) {
  const auto number = As<int64_t>(value);
  Require(number >= least && number <= most);
  return number;
}

std::string WordOrNumber(const node& value) {
  return value.is_integer() ? absl::StrCat(As<int64_t>(value)) : Word(value);
}

// A value alone is a list of one.
std::vector<std::string> List(const node& value, std::string (*read)(const node&)) {
  if (!value.is_array()) return {read(value)};
  std::vector<std::string> items;
  for (const node& item : *value.as_array()) items.push_back(read(item));
  return items;
}

std::string Joined(const node& value) { return absl::StrJoin(List(value, WordOrNumber), ","); }

void ReadCommand(const node& value, Case& item) {
  item.command = value.is_array() ? List(value, WordOrNumber)
                                  : std::vector<std::string>{"/bin/sh", "-c", Text(value)};
  item.is_shell_line = !value.is_array();
  Require(!item.command.empty() && !item.command.front().empty());
}

void ReadEnvironment(const node& value, Case& item) {
  Require(value.is_table());
  for (const auto& [name, setting] : *value.as_table()) {
    Require(!name.empty() && name.str().find('=') == std::string_view::npos);
    item.environment[std::string(name)] = WordOrNumber(setting);
  }
}

void ReadDriver(const node& value, Case& item) {
  item.on_reference = Text(value) == "reference";
  Require(item.on_reference || Text(value) == "system");
}

void ReadGl(const node& value, Case& item) {
  item.level = value.is_floating_point() ? absl::StrCat(As<double>(value)) : Text(value);
  Require(item.level == Level().name);
}

void ReadUntil(const node& value, Case& item) {
  item.until_idle = Text(value) == "idle";
  Require(item.until_idle || Text(value) == "exit");
}

void ReadFrames(const node& value, Case& item) {
  item.comparison.frames =
      Range::Parse(value.is_integer() ? absl::StrCat("0-", Whole(value, 1) - 1) : Joined(value));
  Require(item.comparison.frames.has_value());
}

void ReadTimeout(const node& value, Case& item) {
  item.timeout = value.value_or(0.0);
  Require(value.is_number() && item.timeout > 0 && item.timeout <= kMaxTimeout);
}

void ReadPixels(const node& value, Case& item) {
  inspect::Tolerance& tolerance = item.comparison.tolerance;
  tolerance.pixels = 0;
  tolerance.share = 0;
  Require(ParseToleratedPixels(WordOrNumber(value), tolerance).ok());
}

void ReadIgnore(const node& value, Case& item) {
  item.comparison.tolerance.ignored.clear();
  const bool is_one_area = value.is_array() && value.is_homogeneous<int64_t>();
  for (const std::string& text : is_one_area ? std::vector{Joined(value)} : List(value, Joined)) {
    const absl::StatusOr<inspect::Area> area = ParseArea(text);
    Require(area.ok());
    item.comparison.tolerance.ignored.push_back(*area);
  }
}

void ReadFailOn(const node& value, Case& item) {
  item.comparison.fail_on_calls = item.comparison.fail_on_state = false;
  const std::string kinds = Joined(value);
  Require(kinds.empty() || ParseFailOn(kinds, item.comparison).ok());
}

template <std::string Case::*kField>
void ReadText(const node& value, Case& item) {
  item.*kField = Text(value);
}

template <bool Case::*kField>
void ReadSwitch(const node& value, Case& item) {
  item.*kField = As<bool>(value);
}

void ReadLevels(const node& value, Case& item) {
  item.comparison.tolerance.levels = Whole(value, 0, 255);
}

struct Key {
  const char* name;
  void (*read)(const node&, Case&);
  const char* takes;
  const char* guess = "";  // What people write for it, though it is spelt nothing like it.
};

constexpr char kPath[] = "a path in quotes", kSwitch[] = "true or false, with no quotes";
constexpr Key kKeys[] = {
    {"name", ReadText<&Case::name>, "a name in quotes"},
    {"command", ReadCommand, R"(words like ["./viewer", "part.stl"], or a line for the shell)",
     "program"},
    {"tape", ReadText<&Case::tape>, kPath, "file"},
    {"baseline", ReadText<&Case::baseline>, kPath, "golden"},
    {"baseline_directory", ReadText<&Case::baseline_directory>, kPath},
    {"directory", ReadText<&Case::directory>, kPath, "cwd"},
    {"environment", ReadEnvironment, R"(a table like { LANG = "C" })"},
    {"deterministic", ReadSwitch<&Case::deterministic>, kSwitch},
    {"driver", ReadDriver, R"("system" or "reference")", "backend"},
    {"gl", ReadGl, R"("1.5")", "opengl"},
    {"until", ReadUntil, R"("idle" or "exit")", "idle"},
    {"frames", ReadFrames, R"(a count like 30, or a range like "0-29", "9,29", "10-" or "last")"},
    {"timeout", ReadTimeout, "a number of seconds, above 0 and up to a week, with no quotes"},
    {"levels", ReadLevels, "a whole number from 0 to 255, with no quotes", "tolerance"},
    {"pixels", ReadPixels, R"(a whole number, or a share like "0.5%")"},
    {"ignore", ReadIgnore, "regions like [[X, Y, WIDTH, HEIGHT]]", "regions"},
    {"fail_on", ReadFailOn, R"(any of ["pixels", "calls", "state"])"},
    {"allow_incomplete", ReadSwitch<&Case::allow_incomplete>, kSwitch},
};

const Key* FindKey(std::string_view name) {
  const Key* const key = std::ranges::find(kKeys, name, &Key::name);
  return key == std::end(kKeys) ? nullptr : key;
}

[[noreturn]] void RejectKey(const toml::key& key, std::span<const std::string_view> valid) {
  throw Mistake{key.source().begin.line,
                absl::StrCat("unknown key '", std::string(key), "'; did you mean '",
                             std::string(Nearest(key, valid)), "'?")};
}

[[noreturn]] void RejectCaseKey(const toml::key& unknown) {
  std::vector<std::string_view> valid;
  for (const Key& key : kKeys) {
    if (!unknown.empty() && unknown == key.guess) RejectKey(unknown, {{key.name}});
    valid.emplace_back(key.name);
  }
  RejectKey(unknown, valid);
}

void ReadKeys(const toml::table& table, Case& item) {
  for (const auto& [name, value] : table) {
    const Key* const key = FindKey(name);
    if (key == nullptr) RejectCaseKey(name);
    try {
      key->read(value, item);
    } catch (const BadValue&) {
      throw Mistake{name.source().begin.line, absl::StrCat("'", key->name, "' takes ", key->takes)};
    }
  }
}

Case ReadDefaults(const node* defaults) {
  Case item;
  if (defaults == nullptr) return item;
  const toml::table* const table = defaults->as_table();
  if (table == nullptr) throw Mistake{defaults->source().begin.line, "write this as [defaults]"};
  for (const char* own : {"name", "baseline"}) {
    if (const node* value = table->get(own)) {
      throw Mistake{value->source().begin.line,
                    absl::StrCat("each case needs its own '", own, "', so it has no default")};
    }
  }
  ReadKeys(*table, item);
  return item;
}

Case ReadCase(const toml::table& table, Case item) {
  item.line = table.source().begin.line;
  if (table.contains("command") || table.contains("tape")) {
    item.command.clear();
    item.tape.clear();
  }
  ReadKeys(table, item);
  if (item.name.empty()) throw Mistake{item.line, "this case needs a 'name'"};
  if (item.command.empty() == item.tape.empty()) {
    throw Mistake{item.line, absl::StrCat("case '", item.name, "' needs a 'command' or a 'tape'",
                                          item.tape.empty() ? "" : ", not both")};
  }
  if (item.baseline.empty()) {
    item.baseline = absl::StrCat(item.baseline_directory, "/", FileStem(item.name), ".gltape");
  }
  return item;
}

std::vector<Case> ReadCases(const toml::table& root) {
  constexpr std::string_view kTables[] = {"case", "defaults"};
  for (const auto& [name, value] : root) {
    if (FindKey(name) != nullptr) {
      throw Mistake{name.source().begin.line,
                    absl::StrCat("'", std::string(name), "' belongs under [defaults] or [[case]]")};
    }
    if (std::ranges::count(kTables, name.str()) == 0) RejectKey(name, kTables);
  }
  const Case defaults = ReadDefaults(root.get("defaults"));
  const node* const tables = root.get("case");
  if (tables == nullptr) throw Mistake{1, "the suite has no cases; start each with [[case]]"};
  if (!tables->is_array_of_tables()) {
    throw Mistake{tables->source().begin.line, "start each case with [[case]], in double brackets"};
  }
  std::vector<Case> cases;
  for (const node& table : *tables->as_array()) {
    cases.push_back(ReadCase(*table.as_table(), defaults));
  }
  return cases;
}

}  // namespace

absl::StatusOr<std::vector<Case>> ParseCases(const std::string& text, const std::string& path) {
  const auto error_at = [&path](uint32_t line, std::string_view message) {
    return absl::InvalidArgumentError(absl::StrCat(path, ":", line, ": ", std::string(message)));
  };
  try {
    return ReadCases(toml::parse(text));
  } catch (const toml::parse_error& error) {
    return error_at(error.source().begin.line, error.description());
  } catch (const Mistake& mistake) {
    return error_at(mistake.line, mistake.message);
  }
}

}  // namespace gltape::cli
