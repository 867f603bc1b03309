// gltape run: a program, live, with the reference renderer as its OpenGL driver.
#include <cstdlib>

#include "cli/commands/commands.h"
#include "cli/support/launch.h"

namespace gltape::cli {
namespace {

class RunCommand final : public Command {
 public:
  void Declare(Options& options) override {
    options.Rest("PROGRAM", command_, "The program and its arguments");
    options.Example("gltape run -- glxgears", "Show the gears as the reference draws them.");
    options.Example("gltape run -- gltape record -o gears.gltape --frames 60 -- glxgears",
                    "Record on a machine that has no OpenGL driver.");
  }

  absl::StatusOr<int> Run() override {
    const auto driver = LibraryFile("gltape/libGLX_gltape.so.0", ":;");
    if (!driver.ok()) return driver.status();
    const auto manifest = LibraryFile("gltape/egl_vendor.json", ":");
    if (!manifest.ok()) return manifest.status();
    // libglvnd takes a vendor's name, never its path. The folder holds no other library.
    PrependToVariable("LD_LIBRARY_PATH", driver->substr(0, driver->rfind('/')));
    setenv("__GLX_VENDOR_LIBRARY_NAME", "gltape", 1);
    setenv("__EGL_VENDOR_LIBRARY_FILENAMES", manifest->c_str(), 1);
    return Become(command_);
  }

 private:
  std::vector<std::string> command_;
};

}  // namespace

std::unique_ptr<Command> MakeRun() { return std::make_unique<RunCommand>(); }

}  // namespace gltape::cli
