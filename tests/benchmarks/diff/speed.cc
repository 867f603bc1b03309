// The time and memory of diff on two long tapes, against those of replaying both.
#include <fcntl.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <functional>

#include "absl/strings/str_format.h"
#include "tests/benchmarks/diff/diff_benchmark.h"
#include "tests/common/tape_builder.h"

namespace gltape::testing {
namespace {

constexpr int kFrames = 120, kRepeats = 5;
constexpr double kTarget = 1.5;
constexpr char kSize[] = "1280x720";
constexpr const char* kPrograms[] = {"gears", "atlantis", "moebiusgears", "superquadrics",
                                     "lavalite"};

struct Cost {
  double seconds = 1e9, processor_seconds = 1e9;
  double megabytes = 0;
  int status = 0;
};

double Seconds(const timeval& time) {
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6;
}

// Runs gltape once more. `cost` keeps the best times, and the highest peak of resident memory.
void Measure(std::vector<std::string> words, Cost& cost) {
  words.insert(words.begin(), BuiltFile("bin/gltape"));
  std::vector<char*> argv(words.size() + 1);
  std::ranges::transform(words, argv.begin(), [](std::string& word) { return word.data(); });
  posix_spawn_file_actions_t quiet;
  posix_spawn_file_actions_init(&quiet);
  posix_spawn_file_actions_addopen(&quiet, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  const auto start = std::chrono::steady_clock::now();
  pid_t child = 0;
  int status = 0;
  rusage usage{};
  if (posix_spawn(&child, argv[0], &quiet, nullptr, argv.data(), environ) != 0 ||
      wait4(child, &status, 0, &usage) != child || !WIFEXITED(status) || WEXITSTATUS(status) > 1) {
    throw std::runtime_error("gltape " + words[1] + " failed");
  }
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  posix_spawn_file_actions_destroy(&quiet);
  cost = {std::min(cost.seconds, taken.count()),
          std::min(cost.processor_seconds, Seconds(usage.ru_utime) + Seconds(usage.ru_stime)),
          std::max(cost.megabytes, static_cast<double>(usage.ru_maxrss) / 1024),
          WEXITSTATUS(status)};
}

// Brightens the scene's ambient light at the start of each frame from `first` on.
void Brighten(const std::string& from, uint64_t first, const std::string& to) {
  const std::unique_ptr<TapeReader> reader = OpenTape(from);
  const Descriptor file(open(to.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600));
  TapeWriter writer(file.get(), {"brightened"});
  const std::string added =
      Encoded(kGlLightModelfv, GL_LIGHT_MODEL_AMBIENT, Floats{0.6f, 0.5f, 0.4f, 1});
  while (const Call* call = reader->Next()) {
    writer.Append(*call);
    if (call->id == kGlClear && reader->frame() >= first) writer.Append(AsBytes(added));
  }
  if (writer.Finish()) throw std::runtime_error("cannot write " + to);
}

// A program that is started inherits the peak memory of its parent, which must therefore stay
// small.
void InChildProcess(const std::function<void()>& work) {
  const pid_t child = fork();
  if (child == 0) {
    work();
    _exit(0);
  }
  int status = 1;
  waitpid(child, &status, 0);
  if (status != 0) throw std::runtime_error("cannot change a tape");
}

}  // namespace

bool MeasureSpeed(const std::vector<std::string>& programs) {
  const ScratchFolder folder;
  const std::string before = folder / "before.gltape", after = folder / "after.gltape";
  double worst = 0;
  absl::PrintF("%-14s %-22s %6s %9s %8s %6s %9s %14s %12s\n", "program", "second tape", "status",
               "replays s", "diff s", "ratio", "CPU ratio", "replay peak MB", "diff peak MB");
  const std::vector<std::string> usual(std::begin(kPrograms), std::end(kPrograms));
  for (const std::string& program : programs.empty() ? usual : programs) {
    RecordScreensaver(program, kSize, kFrames, true, before);
    const auto report = [&](const char* how) {
      Cost first, second, diff;
      for (int i = 0; i < kRepeats; ++i) {  // They take turns, so that noise hits all alike.
        Measure({"replay", before, "--hashes"}, first);
        Measure({"replay", after, "--hashes"}, second);
        Measure({"diff", before, after}, diff);
      }
      const double both = first.seconds + second.seconds;
      worst = std::max(worst, diff.seconds / both);
      absl::PrintF("%-14s %-22s %6d %9.3f %8.3f %6.2f %9.2f %14.0f %12.0f\n", program, how,
                   diff.status, both, diff.seconds, diff.seconds / both,
                   diff.processor_seconds / (first.processor_seconds + second.processor_seconds),
                   std::max(first.megabytes, second.megabytes), diff.megabytes);
    };
    RecordScreensaver(program, kSize, kFrames, true, after);
    report("the same");
    InChildProcess([&] { Brighten(before, 0, after); });
    report("changed from frame 0");
    InChildProcess([&] { Brighten(before, 100, after); });
    report("changed from frame 100");
    RecordScreensaver(program, kSize, kFrames, false, after);
    report("another random seed");
  }
  absl::PrintF("highest ratio: %.2f\n", worst);
  return worst <= kTarget;
}

}  // namespace gltape::testing
