#include "store/review/records.hpp"

#include <utility>

namespace platen::store {

void swap_field(PageField field, PageDecisions& a, PageDecisions& b) {
  switch (field) {
    case PageField::type: std::swap(a.type, b.type); break;
    case PageField::number: std::swap(a.number, b.number); break;
    case PageField::is_spread: std::swap(a.is_spread, b.is_spread); break;
    case PageField::spread_with: std::swap(a.spread_with, b.spread_with); break;
    case PageField::cut: std::swap(a.cut, b.cut); break;
    case PageField::needs_transcription:
      std::swap(a.needs_transcription, b.needs_transcription);
      break;
    case PageField::is_verified: std::swap(a.is_verified, b.is_verified); break;
  }
}

void swap_field(ArticleField field, ArticleDecisions& a, ArticleDecisions& b) {
  switch (field) {
    case ArticleField::place: std::swap(a.place, b.place); break;
    case ArticleField::title: std::swap(a.title, b.title); break;
    case ArticleField::is_shown: std::swap(a.is_shown, b.is_shown); break;
    case ArticleField::is_verified: std::swap(a.is_verified, b.is_verified); break;
  }
}

std::string_view page_of(const Patch& patch) {
  if (const auto* page = std::get_if<PagePatch>(&patch)) return page->page_id;
  if (const auto* line = std::get_if<LinePatch>(&patch)) return line->page_id;
  return {};
}

bool ArticlePatch::operator==(const ArticlePatch& other) const {
  const auto decided = [](ArticleDecisions own) {
    if (own.place && !own.place->box.empty()) own.place = Place{own.place->page_id, own.place->box};
    return own;
  };
  return number == other.number && decided(values) == decided(other.values);
}

}  // namespace platen::store
