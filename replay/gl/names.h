// The names of one kind of object.
#pragma once

#include <map>
#include <memory>
#include <span>

#include "replay/gl/arguments.h"
#include "replay/gl/reply.h"
#include "replay/gl/system.h"

namespace gltape::gl {

// A name is free, reserved by glGen* (it maps to null), or an object's.
template <typename Object>
class Names {
 public:
  // Reserves `count` names: the hinted ones, or else unused ones.
  void Generate(GLsizei count, std::span<const GLuint> hints, Reply& names) {
    for (size_t i = 0; i < static_cast<size_t>(count); ++i) {
      const GLuint name = i < hints.size() && hints[i] != 0 ? hints[i] : FindUnused(1);
      objects_.try_emplace(name);
      names.PutInteger(name);
    }
  }

  // The first of `count` unused names in a row, or 0 if there are none.
  GLuint FindUnused(GLuint count) const {
    const GLuint highest = objects_.empty() ? 0 : objects_.rbegin()->first;
    if (count <= ~highest) return highest + 1;
    GLuint previous = 0;
    for (const auto& [name, object] : objects_) {
      if (name > previous && name - previous > count) return previous + 1;
      previous = name;
    }
    return 0;
  }

  bool IsUsed(GLuint name) const { return objects_.contains(name); }
  // Null unless the name is an object's.
  const std::shared_ptr<Object>& Find(GLuint name) const {
    const auto found = objects_.find(name);
    return found != objects_.end() ? found->second : none_;
  }
  // Reserves the name if it is free.
  std::shared_ptr<Object>& operator[](GLuint name) { return objects_[name]; }
  void Erase(GLuint name) { objects_.erase(name); }
  void Erase(GLuint first, GLuint last) {
    objects_.erase(objects_.lower_bound(first), objects_.upper_bound(last));
  }

  // Pairs of a name and its object, in order.
  auto begin() const { return objects_.begin(); }
  auto end() const { return objects_.end(); }
  size_t size() const { return objects_.size(); }
  // The share of the memory budget that the names take.
  Reservation& reservation() { return reservation_; }

 private:
  std::map<GLuint, std::shared_ptr<Object>> objects_;
  std::shared_ptr<Object> none_;
  Reservation reservation_;
};

// 0 for null.
template <typename Object>
GLuint NameOf(const std::shared_ptr<Object>& object) {
  return object ? object->name : 0;
}

}  // namespace gltape::gl
