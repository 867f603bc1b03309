#include "tests/support/browser.h"

#include <stdexcept>

#include "tests/support/programs.h"

namespace gltape::testing {

// The scripts become one module, as in cli/embed.cmake. Virtual time makes Chromium wait for their
// timers, but no longer.
std::string Browse(const std::string& page, const std::string& script, const std::string& flags) {
  constexpr char kCommands[] = R"(
    cd "$0" || exit
    { cat "$1"; echo '<script type=module>'
      sed '/^import /d' "$2/cli/web/page/dom.js" "$2/tests/support/browser.js" "$2/$3"
      echo '</script>'; } >page.html
    ((EUID == 0)) && as_root=--no-sandbox
    HOME=$PWD chromium --headless --disable-gpu --disable-quic --no-first-run \
      --disable-background-networking --disable-component-update --disable-sync \
      --user-data-dir=profile --window-size=1280,900 --virtual-time-budget=10000000 --dump-dom \
      $4 $as_root "file://$PWD/page.html" | sed -n 's/^seen //p')";
  const ScratchFolder folder;
  const Outcome outcome = RunProgram(
      {"bash", "-c", kCommands, folder.path(), page, GLTAPE_SOURCE_FOLDER, script, flags});
  if (outcome.out.empty()) throw std::runtime_error("Chromium saw nothing: " + outcome.err);
  return outcome.out;
}

}  // namespace gltape::testing
