#include "indexer/books/alto_boxes.hpp"

#include "indexer/text/formats/page_builder.hpp"
#include "support/error.hpp"

namespace platen::indexer {

class AltoBoxes::Handler final : public MarkupHandler {
 public:
  explicit Handler(AltoBoxes& boxes) : boxes_(&boxes) {}

  void open(const Tag& tag) override {
    constexpr std::size_t most_elements = 1'000'000;
    if (tag.name == "page") {
      width_ = number_in(tag["width"]);
      height_ = number_in(tag["height"]);
    }
    if (tag["id"].empty() || tag["hpos"].empty() || tag.name == "sp" || width_ <= 0 || height_ <= 0)
      return;
    if (boxes_->elements_.size() == most_elements)
      fail(Fault::damaged_file, "it has more than {} elements", most_elements);
    const double left = number_in(tag["hpos"]);
    const double top = number_in(tag["vpos"]);
    boxes_->by_id_.emplace(tag["id"], boxes_->elements_.size());
    boxes_->elements_.push_back(
        {tag.name,
         PageBox::between(left / width_, top / height_, (left + number_in(tag["width"])) / width_,
                          (top + number_in(tag["height"])) / height_)});
  }
  void close(std::string_view /*name*/) override {}
  void characters(std::string_view /*text*/) override {}
  [[nodiscard]] bool has_enough() const override { return false; }

 private:
  AltoBoxes* boxes_;
  double width_ = 0;
  double height_ = 0;
};

AltoBoxes::AltoBoxes(const ByteSource& alto) {
  Handler handler(*this);
  read_xml(alto, handler);
}

PageBox AltoBoxes::around(const std::string& first, const std::string& last) const {
  const auto start = by_id_.find(first);
  if (start == by_id_.end()) return {};
  const auto end = by_id_.find(last);
  PageBox box = elements_[start->second].box;
  for (std::size_t i = start->second; end != by_id_.end() && i <= end->second; ++i) {
    const auto& [kind, own] = elements_[i];
    if (own.empty() || kind != elements_[start->second].kind) continue;
    box = box.empty() ? own
                      : PageBox::between(std::min(box.x, own.x), std::min(box.y, own.y),
                                         std::max(box.right(), own.right()),
                                         std::max(box.bottom(), own.bottom()));
  }
  return box;
}

}  // namespace platen::indexer
