// What a command of gltape is made of. Only main.cc knows the parser behind it.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"

namespace gltape::cli {

// Exit statuses. A command that returns an error prints it as one line and exits with kBadInput.
inline constexpr int kFine = 0;
inline constexpr int kDifferences = 1;
inline constexpr int kBadInput = 2;
inline constexpr int kIncomplete = 3;

// What a command declares here makes its parser, its --help, its part of the man page and its
// completion. `names` is like "-o,--output". `value_name` is like "FILE", "DIR" or "left|right".
class Options {
 public:
  virtual void Flag(const char* names, bool& value, const char* help) = 0;
  virtual void Text(const char* names, const char* value_name, std::optional<std::string>& value,
                    const char* help) = 0;
  // May be given many times.
  virtual void Texts(const char* names, const char* value_name, std::vector<std::string>& values,
                     const char* help) = 0;
  // Takes a whole number from `least` to `most`.
  virtual void Number(const char* names, std::optional<int64_t>& value, int64_t least, int64_t most,
                      const char* help) = 0;
  // A required positional argument.
  virtual void Argument(const char* name, std::string& value, const char* help) = 0;
  // One that may be left out, after the required ones.
  virtual void OptionalArgument(const char* name, std::string& value, const char* help) = 0;
  // One or more, which options may follow.
  virtual void Arguments(const char* name, std::vector<std::string>& values, const char* help) = 0;
  // One or more, such as a program and its arguments. Options end at the first of them, or at `--`.
  virtual void Rest(const char* name, std::vector<std::string>& values, const char* help) = 0;
  // Every command has at least one. `effect` is a sentence.
  virtual void Example(const char* command_line, const char* effect) = 0;

 protected:
  ~Options() = default;
};

class Command {
 public:
  virtual ~Command() = default;
  virtual void Declare(Options& options) = 0;
  // Returns the exit status.
  virtual absl::StatusOr<int> Run() = 0;
};

}  // namespace gltape::cli
