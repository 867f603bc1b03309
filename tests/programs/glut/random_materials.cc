// Makes random material, colour-material and map calls, valid and invalid, inside and outside
// glBegin and display lists, and asks for values and errors throughout.
//   random_materials SEED CALLS
#include <GL/glut.h>

#include <array>
#include <climits>
#include <cstdlib>
#include <initializer_list>
#include <random>
#include <vector>

namespace {

class RandomCalls {
 public:
  explicit RandomCalls(unsigned seed) : random_(seed) {}

  void Make(int count) {
    glGenLists(kLists);  // Mesa may crash in glEndList if the list calls one that does not exist.
    while (made_ < count) {
      switch (Below(8)) {
        case 0: Primitive(); break;
        case 1: List(); break;
        case 2: glCallList(1 + Below(kLists)); break;
        default: Call();
      }
      if (OneIn(2)) glGetError();
    }
    glutSwapBuffers();
  }

 private:
  static constexpr int kLists = 6;
  static constexpr int kMaxValues = 31 * 31 * 6;  // Of a map, at the largest stride here.

  int Below(int limit) { return static_cast<int>(random_() % limit); }
  bool OneIn(int n) { return Below(n) == 0; }
  template <typename T>
  T Any(std::initializer_list<T> choices) {
    return choices.begin()[Below(static_cast<int>(choices.size()))];
  }
  GLenum Mostly(GLenum valid) { return OneIn(16) ? Any<GLenum>({0, GL_LEFT, GL_POSITION}) : valid; }
  // Quarters, so that some are halves to round.
  float Quarters(int low, int high) {
    return static_cast<float>(Below(4 * (high - low) + 1)) / 4 + low;
  }

  GLenum Face() { return Mostly(Any<GLenum>({GL_FRONT, GL_BACK, GL_FRONT_AND_BACK})); }
  GLenum MaterialName() {
    return Mostly(Any<GLenum>({GL_AMBIENT, GL_DIFFUSE, GL_SPECULAR, GL_EMISSION,
                               GL_AMBIENT_AND_DIFFUSE, GL_SHININESS, GL_COLOR_INDEXES}));
  }
  GLenum MapTarget(int dimensions) {
    return (dimensions == 1 ? GL_MAP1_COLOR_4 : GL_MAP2_COLOR_4) + Below(9);
  }
  std::array<float, 4> MaterialValues(GLenum name) {
    if (OneIn(8)) return {1, 0, 0, 1};  // So that values repeat.
    std::array<float, 4> values{};
    const bool is_color = name != GL_SHININESS && name != GL_COLOR_INDEXES;
    for (float& value : values) value = is_color ? Quarters(-8, 8) / 8 : Quarters(-10, 140);
    return values;
  }

  void Material() {
    const GLenum face = Face(), name = MaterialName();
    const std::array<float, 4> floats = MaterialValues(name);
    std::array<GLint, 4> ints{};
    for (GLint& value : ints)
      value = Any({INT_MAX, INT_MIN, Below(140), static_cast<int>(random_())});
    // The scalar forms mostly get the one name that they take.
    const GLenum scalar_name = OneIn(20) ? name : GL_SHININESS;
    switch (Below(6)) {
      case 0: return glMaterialf(face, scalar_name, floats[0]);
      case 1: return glMateriali(face, scalar_name, ints[0]);
      case 2: return glMaterialiv(face, name, ints.data());
      default: return glMaterialfv(face, name, floats.data());
    }
  }

  template <typename T, typename Map1, typename Map2>
  void Map(Map1 map1, Map2 map2) {
    const auto order = [&] { return OneIn(16) ? Any({0, 30, 31}) : 1 + Below(4); };
    const int dimensions = 1 + Below(2), u_order = order(), v_order = order();
    const bool may_misdescribe = OneIn(4);
    const int stride = may_misdescribe && OneIn(4) ? Below(4) : 4 + Below(3);
    const GLenum target = may_misdescribe ? Mostly(MapTarget(1 + Below(2))) : MapTarget(dimensions);
    const std::array<T, 4> domain = {Quarters(-2, 2), Quarters(-2, 2), Quarters(-2, 2),
                                     Quarters(-2, 2)};
    std::vector<T> points((u_order + 1) * (v_order + 1) * 6);
    for (T& value : points) value = Quarters(-9, 9);
    if (dimensions == 1) return map1(target, domain[0], domain[1], stride, u_order, points.data());
    const bool u_first = OneIn(2);
    map2(target, domain[0], domain[1], u_first ? stride : stride * v_order, u_order, domain[2],
         domain[3], u_first ? stride * u_order : stride, v_order, points.data());
  }

  void GetMaterial() {
    const GLenum face = Face(), name = MaterialName();
    OneIn(3) ? glGetMaterialiv(face, name, ints_.data())
             : glGetMaterialfv(face, name, floats_.data());
  }

  void GetMap() {
    const GLenum target = Mostly(MapTarget(1 + Below(2)));
    const GLenum query = Mostly(Any<GLenum>({GL_ORDER, GL_DOMAIN, GL_COEFF}));
    switch (Below(3)) {
      case 0: return glGetMapiv(target, query, ints_.data());
      case 1: return glGetMapfv(target, query, floats_.data());
      default: return glGetMapdv(target, query, doubles_.data());
    }
  }

  void ColorMaterial() {
    const GLenum face = Face();
    switch (Below(6)) {
      case 0: return glEnable(GL_COLOR_MATERIAL);
      case 1: return glDisable(GL_COLOR_MATERIAL);
      case 2: glIsEnabled(GL_COLOR_MATERIAL); return;
      case 3:
        return glGetIntegerv(Any({GL_COLOR_MATERIAL_FACE, GL_COLOR_MATERIAL_PARAMETER}),
                             ints_.data());
      default: return glColorMaterial(face, MaterialName());
    }
  }

  void Call() {
    ++made_;
    switch (Below(14)) {
      case 0:
      case 1:
      case 2: return Material();
      case 3:
      case 4:
      case 5: return GetMaterial();
      case 6: return OneIn(2) ? Map<float>(glMap1f, glMap2f) : Map<double>(glMap1d, glMap2d);
      case 7:
      case 8: return GetMap();
      case 9: return glColor4fv(MaterialValues(GL_DIFFUSE).data());
      case 10: return OneIn(4) ? glGetFloatv(GL_CURRENT_COLOR, floats_.data()) : void(glGetError());
      default: return ColorMaterial();
    }
  }

  // No strips: Mesa can corrupt its heap when it compiles those.
  void Primitive() {
    glBegin(Any<GLenum>({GL_POINTS, GL_LINES, GL_TRIANGLES}));
    for (int i = Below(8); i >= 0; --i) OneIn(2) ? Call() : glVertex2f(Quarters(-1, 1), 0);
    glEnd();
  }

  // A list calls only earlier ones, so that none recurses.
  void List() {
    const int name = 1 + Below(kLists);
    glNewList(name, Any({GL_COMPILE, GL_COMPILE_AND_EXECUTE}));
    for (int i = Below(6); i > 0; --i) {
      switch (Below(8)) {
        case 0: Primitive(); break;
        case 1: name > 1 ? glCallList(1 + Below(name - 1)) : Call(); break;
        default: Call();
      }
    }
    glEndList();
  }

  std::mt19937 random_;
  int made_ = 0;
  std::array<GLint, kMaxValues> ints_{};
  std::array<GLfloat, kMaxValues> floats_{};
  std::array<GLdouble, kMaxValues> doubles_{};
};

}  // namespace

int main(int argc, char** argv) {
  glutInit(&argc, argv);
  if (argc != 3) return EXIT_FAILURE;
  glutInitDisplayMode(GLUT_RGB | GLUT_DOUBLE);
  glutInitWindowSize(16, 16);
  glutCreateWindow("random materials");
  RandomCalls(std::atoi(argv[1])).Make(std::atoi(argv[2]));
}
