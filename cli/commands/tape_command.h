// A command that reads one tape and reports on it.
#pragma once

#include <string>

#include "cli/support/command.h"
#include "cli/support/input.h"
#include "cli/support/output.h"

namespace gltape::cli {

class TapeCommand : public Command {
 public:
  void Declare(Options& options) final {
    options.Argument("FILE", path_, "The tape");
    DeclareOwn(options);
    options.Flag("--json", json_, "Print JSON, as the installed .proto files describe it");
  }

  absl::StatusOr<int> Run() final {
    if (absl::Status status = ChooseInstructionSet(); !status.ok()) return status;
    const absl::StatusOr<std::unique_ptr<TapeReader>> reader = TapeReader::Open(path_);
    if (!reader.ok()) return reader.status();
    return RunOn(**reader);
  }

 protected:
  virtual void DeclareOwn(Options& options) = 0;
  virtual absl::StatusOr<int> RunOn(TapeReader& reader) = 0;

  bool json() const { return json_; }

 private:
  std::string path_;
  bool json_ = false;
};

}  // namespace gltape::cli
