#include "replay/gl/lists.h"

#include <utility>
#include <vector>

#include "replay/gl/command.h"
#include "replay/gl/display_list.h"
#include "replay/gl/list_names.h"
#include "replay/gl/objects.h"

namespace gltape::gl {
namespace {

void Raise(Context& gl, GLenum code) { gl.Fail(code); }

Compilation StartList(GLuint name, GLenum mode) {
  return {std::make_shared<DisplayList>(), name, mode};
}

struct ListOffsets {
  std::vector<GLuint> offsets;
  Reservation reservation;
};

void CallEach(Context& gl, const std::shared_ptr<const ListOffsets>& lists) {
  if (!gl.Spend(lists->offsets.size())) return;
  ++gl.lists.depth;
  const GLuint base = gl.lists.base;
  for (const GLuint offset : lists->offsets) CallList(gl, base + offset);
  --gl.lists.depth;
}

void ExecuteRun(Context& gl, const Run& run) { run->Execute(gl); }

}  // namespace

void NewList(Context& gl, GLuint name, GLenum mode) {
  if (name == 0) return gl.Fail(GL_INVALID_VALUE);
  if (mode != GL_COMPILE && mode != GL_COMPILE_AND_EXECUTE) return gl.Fail(GL_INVALID_ENUM);
  if (gl.lists.open.list) return gl.Fail(GL_INVALID_OPERATION);
  if (ReserveNames(gl, gl.shared->lists, 1)) gl.lists.open = StartList(name, mode);
}

void EndList(Context& gl) {
  if (!gl.lists.open.list) return gl.Fail(GL_INVALID_OPERATION);
  Compilation finished = std::exchange(gl.lists.open, {});
  finished.list->Close();
  gl.shared->lists[finished.name] = std::move(finished.list);
}

// No command of a list can delete or replace a list, so this one stays while it runs.
void CallList(Context& gl, GLuint name) {
  DisplayList* const list = gl.shared->lists.Find(name).get();
  if (list == nullptr) return;
  if (gl.lists.nesting == kMaxListNesting) {
    return gl.system.Report(Shortfall::kLimit, "display list nesting");
  }
  ++gl.lists.nesting;
  list->Execute(gl);
  --gl.lists.nesting;
}

void CallLists(Context& gl, GLsizei n, GLenum type, Memory names) {
  const size_t size = SizeOfListName(type);
  if (size == 0) return Issue<Raise, kInBegin>(gl, GL_INVALID_ENUM);
  if (n < 0) return Issue<Raise, kInBegin>(gl, GL_INVALID_VALUE);
  if (n == 0 || names.is_null()) return;
  if (names.size / size < static_cast<size_t>(n)) return gl.LackMemory("glCallLists");
  const auto lists = std::make_shared<ListOffsets>();
  if (!gl.Reserve(lists->reservation, n * sizeof(GLuint))) return;
  lists->offsets.resize(n);
  for (GLsizei i = 0; i < n; ++i) lists->offsets[i] = ReadListName(names.data + i * size, type);
  Issue<CallEach, kInBegin>(gl, lists);
}

void ListBase(Context& gl, GLuint base) { gl.lists.base = base; }

GLuint GenLists(Context& gl, GLsizei range) {
  if (range < 0) return gl.Fail(GL_INVALID_VALUE, 0u);
  Names<DisplayList>& lists = gl.shared->lists;
  if (range == 0 || !ReserveNames(gl, lists, range)) return 0;
  const auto count = static_cast<GLuint>(range);
  const GLuint hint = gl.client.names.empty() ? 0 : gl.client.names[0];
  const GLuint first = hint != 0 && count - 1 <= ~hint ? hint : lists.FindUnused(count);
  for (GLuint i = 0; first != 0 && i < count; ++i) lists[first + i] = nullptr;
  return first;
}

void DeleteLists(Context& gl, GLuint first, GLsizei range) {
  if (range < 0) return gl.Fail(GL_INVALID_VALUE);
  if (range > 0) gl.shared->lists.Erase(first, first + std::min<GLuint>(range - 1, ~first));
}

GLboolean IsList(Context& gl, GLuint name) {
  return gl.shared->lists.IsUsed(name) ? GL_TRUE : GL_FALSE;
}

void DefineList(Context& gl, GLuint name, const std::function<void()>& compile) {
  if (name == 0 || !ReserveNames(gl, gl.shared->lists, 1)) return;
  Compilation outer = std::exchange(gl.lists.open, StartList(name, GL_COMPILE));
  compile();
  EndList(gl);
  gl.lists.open = std::move(outer);
}

void AppendCommand(Context& gl, const Command& command, Role role,
                   std::shared_ptr<const void> owned, size_t owned_bytes) {
  gl.lists.open.list->Append(gl, command, role, std::move(owned), owned_bytes);
}

void IssueError(Context& gl, GLenum code) { Issue<Raise>(gl, code); }

void BeginRun(Context& gl) {
  gl.lists.interrupted = std::exchange(gl.lists.open, StartList(0, GL_COMPILE));
}

Run EndRun(Context& gl) {
  Run run = std::exchange(gl.lists.open, std::exchange(gl.lists.interrupted, {})).list;
  run->Close();
  return run;
}

void CallRun(Context& gl, const Run& run) { Enter<ExecuteRun, kListed | kInBegin>(gl, run); }

}  // namespace gltape::gl
