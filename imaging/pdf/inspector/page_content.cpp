#include "imaging/pdf/inspector/page_content.hpp"

#include <algorithm>
#include <initializer_list>
#include <string_view>

namespace platen::imaging::pdf {
namespace {

constexpr int deepest_form = 8;
constexpr int invisible_text = 3;

bool is_one_of(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::ranges::find(names, name) != names.end();
}

QPDFObjectHandle entry_of(QPDFObjectHandle dictionary, const std::string& key) {
  return dictionary.isDictionary() ? dictionary.getKey(key) : QPDFObjectHandle::newNull();
}

/// Layered scans keep their sharp text in a mask that is finer than the picture.
Size finest_size(QPDFObjectHandle picture) {
  Size size;
  for (QPDFObjectHandle layer :
       {picture, picture.getDict().getKey("/SMask"), picture.getDict().getKey("/Mask")}) {
    if (!layer.isStream()) continue;
    size.width = std::max(size.width, integer_at(layer.getDict(), "/Width"));
    size.height = std::max(size.height, integer_at(layer.getDict(), "/Height"));
  }
  return size;
}

struct GraphicsState {
  QPDFMatrix transform;
  bool hides_text = false;
};

class Interpreter final : public QPDFObjectHandle::ParserCallbacks {
 public:
  Interpreter(PageContent& content, const QPDFObjectHandle& resources, GraphicsState state,
              int depth)
      : content_(&content), resources_(resources), states_{state}, depth_(depth) {}

  void handleObject(QPDFObjectHandle object) override {
    if (!object.isOperator()) {
      operands_.push_back(object);
      return;
    }
    execute(object.getOperatorValue());
    operands_.clear();
  }
  void handleEOF() override {}

 private:
  void execute(const std::string& name) {
    GraphicsState& state = states_.back();
    if (name == "q") {
      states_.push_back(state);
    } else if (name == "Q") {
      if (states_.size() > 1) states_.pop_back();
    } else if (name == "cm") {
      state.transform.concat(QPDFMatrix(QPDFObjectHandle::newArray(operands_).getArrayAsMatrix()));
    } else if (name == "Tr" && !operands_.empty() && operands_[0].isInteger()) {
      state.hides_text = operands_[0].getIntValue() == invisible_text;
    } else if (name == "Do" && !operands_.empty() && operands_[0].isName()) {
      draw(entry_of(entry_of(resources_, "/XObject"), operands_[0].getName()));
    } else if (name == "ID") {
      content_->pictures.push_back(
          {QPDFObjectHandle::newNull(),
           {operand_after({"/W", "/Width"}), operand_after({"/H", "/Height"})},
           state.transform});
    } else if (name == "W" || name == "W*") {
      content_->is_masked = true;
    } else if (name == "gs" && !operands_.empty() && operands_[0].isName()) {
      const QPDFObjectHandle settings =
          entry_of(entry_of(resources_, "/ExtGState"), operands_[0].getName());
      for (const char* key : {"/ca", "/SMask", "/BM", "/TR", "/TR2"})
        content_->is_masked |= !entry_of(settings, key).isNull();
    } else if (is_one_of(name, {"Tj", "TJ", "'", "\""})) {
      content_->has_other_marks |= !state.hides_text;
    } else if (is_one_of(name, {"f", "F", "f*", "S", "s", "B", "B*", "b", "b*", "sh"})) {
      content_->has_other_marks = true;
    } else if (is_one_of(name, {"rg", "k", "sc", "scn"})) {
      content_->sets_colours = true;
    }
  }

  Pixels operand_after(std::initializer_list<std::string_view> names) {
    for (std::size_t i = 1; i < operands_.size(); ++i) {
      if (operands_[i - 1].isName() && is_one_of(operands_[i - 1].getName(), names) &&
          operands_[i].isInteger()) {
        return operands_[i].getIntValue();
      }
    }
    return 0;
  }

  void draw(QPDFObjectHandle object) {
    if (!object.isStream()) return;
    GraphicsState state = states_.back();
    if (object.isImage(false)) {
      content_->pictures.push_back({object, finest_size(object), state.transform});
    } else if (object.isFormXObject() && depth_ < deepest_form) {
      content_->forms.push_back(object);
      QPDFObjectHandle matrix = object.getDict().getKey("/Matrix");
      if (matrix.isMatrix()) state.transform.concat(QPDFMatrix(matrix.getArrayAsMatrix()));
      QPDFObjectHandle own = object.getDict().getKey("/Resources");
      Interpreter inner(*content_, own.isDictionary() ? own : resources_, state, depth_ + 1);
      object.parseAsContents(&inner);
    } else {
      content_->has_other_marks = true;
    }
  }

  PageContent* content_;
  QPDFObjectHandle resources_;
  std::vector<GraphicsState> states_;
  std::vector<QPDFObjectHandle> operands_;
  int depth_;
};

}  // namespace

Pixels integer_at(QPDFObjectHandle dictionary, const std::string& key) {
  QPDFObjectHandle value = dictionary.getKey(key);
  return value.isInteger() ? value.getIntValue() : 0;
}

PageContent read_content(QPDFPageObjectHelper& page) {
  PageContent content;
  try {
    Interpreter interpreter(content, page.getAttribute("/Resources", false), {}, 0);
    page.parseContents(&interpreter);
  } catch (const std::runtime_error&) {
    content.has_other_marks = true;  // Poppler draws what it can of such a page.
  }
  for (QPDFAnnotationObjectHelper& annotation : page.getAnnotations()) {
    content.has_other_marks |= annotation.getSubtype() != "/Link";
  }
  return content;
}

}  // namespace platen::imaging::pdf
