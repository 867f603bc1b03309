#include "cli/suite/copies.h"

#include <unistd.h>

#include <filesystem>

#include "absl/strings/str_cat.h"
#include "common/files.h"

namespace gltape::cli {
namespace {

namespace fs = std::filesystem;

absl::Status CannotWrite(const std::string& path, std::error_code error) {
  if (!error) return absl::OkStatus();
  return absl::UnavailableError(absl::StrCat("cannot write ", path, ": ", error.message()));
}

std::string DraftOf(const FileCopy& copy) { return absl::StrCat(copy.to, ".part", getpid()); }

absl::Status WriteDraft(const FileCopy& copy) {
  std::error_code error;
  if (fs::is_directory(copy.to, error)) {
    return CannotWrite(copy.to, std::make_error_code(std::errc::is_a_directory));
  }
  fs::create_directories(fs::absolute(copy.to).parent_path(), error);
  if (!error) fs::copy_file(copy.from, DraftOf(copy), fs::copy_options::overwrite_existing, error);
  return CannotWrite(copy.to, error);
}

}  // namespace

absl::Status CopyAllOrNone(const std::vector<FileCopy>& copies) {
  absl::Status status;
  for (const FileCopy& copy : copies) {
    if (status.ok()) status = WriteDraft(copy);
  }
  for (const FileCopy& copy : copies) {
    if (status.ok() && rename(DraftOf(copy).c_str(), copy.to.c_str()) != 0) {
      status = FileError("write", copy.to);
    }
    if (!status.ok()) unlink(DraftOf(copy).c_str());
  }
  return status;
}

}  // namespace gltape::cli
