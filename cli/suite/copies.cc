#include "cli/suite/copies.h"

#include <sys/resource.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>

#include "common/base/files.h"
#include "common/base/write_all.h"

namespace gltape::cli {
namespace {

absl::StatusOr<OutputFile> WriteDraft(const FileCopy& copy) {
  constexpr size_t kBlockSize = size_t{1} << 20;
  const absl::StatusOr<InputFile> from = InputFile::Open(copy.from);
  if (!from.ok()) return from.status();
  const std::string folder = std::filesystem::absolute(copy.to).parent_path();
  if (absl::Status status = MakeFolder(folder); !status.ok()) return status;
  absl::StatusOr<OutputFile> to = OutputFile::Create(copy.to);
  if (!to.ok()) return to;
  for (uint64_t done = 0; done < from->size();) {
    const std::string block = from->Read(done, kBlockSize);
    if (block.empty()) return FileError("read", copy.from);
    if (!WriteAll(to->fd(), block)) return FileError("write", copy.to);
    done += block.size();
  }
  // Some file systems tell of a full disk only when they are asked.
  if (fdatasync(to->fd()) != 0 && errno != EINVAL) return FileError("write", copy.to);
  return to;
}

// Each draft stays open until all are written.
void AllowManyFiles() {
  rlimit files{};
  getrlimit(RLIMIT_NOFILE, &files);
  files.rlim_cur = files.rlim_max;
  setrlimit(RLIMIT_NOFILE, &files);
}

}  // namespace

absl::Status CopyAllOrNone(const std::vector<FileCopy>& copies) {
  AllowManyFiles();
  std::vector<OutputFile> drafts;
  for (const FileCopy& copy : copies) {
    absl::StatusOr<OutputFile> draft = WriteDraft(copy);
    if (!draft.ok()) return draft.status();
    drafts.push_back(*std::move(draft));
  }
  for (OutputFile& draft : drafts) {
    if (absl::Status status = draft.Commit(); !status.ok()) return status;
  }
  return absl::OkStatus();
}

}  // namespace gltape::cli
