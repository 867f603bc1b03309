#include "tests/benchmarks/diff/diff_benchmark.h"

#include <cstdio>
#include <stdexcept>

#include "absl/strings/numbers.h"
#include "absl/strings/str_split.h"
#include "tests/support/programs.h"

namespace gltape::testing {

void RecordScreensaver(const std::string& program, const std::string& size, int frames,
                       bool is_deterministic, const std::string& tape) {
  std::remove(tape.c_str());
  std::vector<std::string> command = {BuiltFile("bin/gltape"), "record", "-o", tape, "--frames",
                                      std::to_string(frames)};
  if (is_deterministic) command.emplace_back("--deterministic");
  const std::string line =
      "-- /usr/libexec/xscreensaver/" + program + " -delay 0 -geometry " + size;
  for (const absl::string_view word : absl::StrSplit(line, ' ')) command.emplace_back(word);
  const Outcome outcome = RunProgram(command);
  if (outcome.status != 0)
    throw std::runtime_error("cannot record " + program + ": " + outcome.err);
}

}  // namespace gltape::testing

int main(int argc, char** argv) try {
  const std::vector<std::string> words(argv + 1, argv + argc);
  uint32_t seed = 0;
  const bool is_speed = !words.empty() && words[0] == "speed";
  if (!is_speed &&
      (words.size() < 2 || words[0] != "accuracy" || !absl::SimpleAtoi(words[1], &seed))) {
    std::fputs(
        "usage: diff_benchmark accuracy SEED [PROGRAM...]\n"
        "       diff_benchmark speed [PROGRAM...]\n",
        stderr);
    return 2;
  }
  const gltape::testing::Xvfb server;
  const std::vector<std::string> programs(words.begin() + (is_speed ? 1 : 2), words.end());
  std::setvbuf(stdout, nullptr, _IOLBF, BUFSIZ);
  const bool is_met = is_speed ? gltape::testing::MeasureSpeed(programs)
                               : gltape::testing::MeasureAccuracy(seed, programs);
  return is_met ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "diff_benchmark: %s\n", error.what());
  return 2;
}
