#include "cli/support/reach.h"

#include <elf.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <filesystem>
#include <fstream>

#include "absl/strings/str_cat.h"
#include "cli/support/launch.h"
#include "cli/support/say.h"
#include "common/base/process_tree.h"

namespace gltape::cli {
namespace {

constexpr std::chrono::seconds kBenefitOfTheDoubt(2);

// Empty unless running the file changes our user or group, after which the loader trusts no
// variable.
std::string SetIdObstacle(const std::string& path) {
  struct stat file {};
  struct statvfs mount {};
  if (stat(path.c_str(), &file) != 0 || statvfs(path.c_str(), &mount) != 0 ||
      (mount.f_flag & ST_NOSUID) != 0 || prctl(PR_GET_NO_NEW_PRIVS, 0, 0, 0, 0) == 1) {
    return "";
  }
  const bool sets_user = (file.st_mode & S_ISUID) != 0 && file.st_uid != getuid();
  const bool sets_group =
      (file.st_mode & S_ISGID) != 0 && (file.st_mode & S_IXGRP) != 0 && file.st_gid != getgid();
  if (!sets_user && !sets_group) return "";
  if (std::ifstream(path).peek() == '#') return "";  // On a script, the bits do nothing.
  return absl::StrCat(path, " is ", sets_user ? "set-user-ID (setuid)" : "set-group-ID (setgid)",
                      ", so LD_PRELOAD does not reach it; record a copy of it made with cp");
}

// A static program names no loader. Nor does the loader, which can itself be run as a program.
std::string StaticObstacle(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  Elf64_Ehdr header{};
  if (!file.read(reinterpret_cast<char*>(&header), sizeof header) ||
      std::memcmp(header.e_ident, ELFMAG, SELFMAG) != 0 || header.e_ident[EI_CLASS] != ELFCLASS64 ||
      std::filesystem::path(path).filename().native().starts_with("ld-")) {
    return "";
  }
  file.seekg(header.e_phoff);
  for (int i = 0; i < header.e_phnum; ++i) {
    Elf64_Phdr part{};
    if (!file.read(reinterpret_cast<char*>(&part), sizeof part) || part.p_type == PT_INTERP) {
      return "";
    }
  }
  return path + " is statically linked, so LD_PRELOAD does not reach it; link it dynamically";
}

// A set-ID process hides its file from us, but not its arguments.
std::string ProgramOf(pid_t pid) {
  std::error_code hidden;
  std::string path = std::filesystem::read_symlink(absl::StrCat("/proc/", pid, "/exe"), hidden);
  if (!hidden) return path;
  const std::string arguments = ReadProcessFile(pid, "cmdline");
  return FindOnPath(arguments.substr(0, arguments.find('\0')));
}

bool UsesOpenGl(pid_t pid, const std::string& path) {
  constexpr size_t kSampleSize = size_t{16} << 20;
  constexpr std::string_view kSigns[] = {"libGL",   "libEGL", "libOpenGL", "libglut",  "libglfw",
                                         "SDL_GL_", "OSMesa", "glXCreate", "eglCreate"};
  std::string text(kSampleSize, '\0');
  text.resize(std::ifstream(path, std::ios::binary).read(text.data(), text.size()).gcount());
  text += ReadProcessFile(pid, "maps");
  return std::ranges::any_of(kSigns, [&](auto sign) { return text.find(sign) != text.npos; });
}

}  // namespace

absl::Status CheckReach(const std::string& program) {
  const std::string obstacle = SetIdObstacle(FindOnPath(program));
  return obstacle.empty() ? absl::OkStatus() : absl::FailedPreconditionError(obstacle);
}

absl::Status ReachWatch::Look() {
  const std::vector<ProcessFacts> tree = ProcessTree(getpid());
  for (const ProcessFacts& process : tree) {
    const std::string path = ProgramOf(process.pid);
    std::string obstacle = SetIdObstacle(path);
    const bool is_launcher = std::ranges::count(tree, process.pid, &ProcessFacts::parent) != 0;
    if (obstacle.empty() && !is_launcher) obstacle = StaticObstacle(path);
    if (obstacle.empty()) continue;
    Suspect& suspect = suspects_[absl::StrCat(process.pid, path)];
    if (suspect.is_judged) continue;
    suspicion_ = obstacle;
    if (std::chrono::steady_clock::now() - suspect.since < kBenefitOfTheDoubt) continue;
    suspect.is_judged = true;
    suspicion_.clear();
    if (UsesOpenGl(process.pid, path)) return absl::FailedPreconditionError(obstacle);
    Say("nothing has drawn yet; " + obstacle);
  }
  return absl::OkStatus();
}

}  // namespace gltape::cli
