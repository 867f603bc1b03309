// State knows which objects it belongs to and names, so diff can give them other numbers.
#include <gmock/gmock.h>

#include "replay/inspect/diff/state_diff.h"
#include "replay/inspect/state/state.h"
#include "tests/common/tape_builder.h"

namespace gltape::testing {
namespace {

class TypedStateTest : public ::testing::Test, public TapeBuilder {
 protected:
  TypedStateTest() { OpenWindow(); }

  std::vector<inspect::Variable> FinalState() {
    Swap();
    const inspect::Moment end = {inspect::Moment::Unit::kFrame, 0};
    return inspect::StateAt(*OpenTape(Finish()), end).value().contexts[0].variables;
  }
};

TEST_F(TypedStateTest, EveryBindingHasAClass) {
  int bindings = 0;
  for (const inspect::Variable& variable : FinalState()) {
    if (variable.name.find("BINDING") == std::string::npos) continue;
    EXPECT_NE(variable.value_class, ObjectClass::kNoObject) << variable.name;
    ++bindings;
  }
  EXPECT_GT(bindings, 20);
}

TEST_F(TypedStateTest, ObjectsOfOneNumberAreRenamedByTheirClasses) {
  Add(kGlBindTexture, GL_TEXTURE_2D, 1);
  Add(kGlTexImage2D, GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, Data("rgba"));
  Add(kGlBindRenderbuffer, GL_RENDERBUFFER, 1);
  Add(kGlBindFramebuffer, GL_FRAMEBUFFER, 1);
  Add(kGlFramebufferTexture2D, GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0);
  Add(kGlFramebufferRenderbuffer, GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, 1);
  std::vector<inspect::Variable> state = FinalState();
  inspect::RenameObjects(state, [](inspect::ObjectName name) -> uint32_t {
    if (name.first == ObjectClass::kTexture) return name.second * 70;
    return name.second * (name.first == ObjectClass::kRenderbuffer ? 80 : 90);
  });

  std::vector<std::string> lines;
  for (const inspect::Variable& variable : state) {
    lines.push_back(variable.owner + ": " + variable.name + " = " + FormatValues(variable));
    EXPECT_EQ(BelongsToObject(variable),
              !variable.owner.empty() && !variable.owner.starts_with("GL_"))
        << lines.back();
  }
  for (const char* line :
       {"texture 70 level 0: GL_TEXTURE_WIDTH = 1", "GL_TEXTURE0: GL_TEXTURE_BINDING_2D = 70",
        "default 2D texture: GL_TEXTURE_TARGET = GL_TEXTURE_2D",
        "framebuffer 90 GL_COLOR_ATTACHMENT0: GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME = 70",
        "framebuffer 90 GL_DEPTH_ATTACHMENT: GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME = 80"}) {
    EXPECT_THAT(lines, ::testing::Contains(line));
  }
}

}  // namespace
}  // namespace gltape::testing
