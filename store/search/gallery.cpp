#include "store/search/gallery.hpp"

#include <algorithm>
#include <map>

#include "store/books/tables.hpp"
#include "store/illustrations/tables.hpp"
#include "store/presentation/manifests.hpp"
#include "store/search/indexed_page.hpp"
#include "support/text/find.hpp"
#include "support/text/strings.hpp"

namespace platen::store {
namespace {

/// What each part of a query looks for in terms that have a space before and after each.
class Needles {
 public:
  Needles(const Query& query, bool are_all_prefixes) {
    for (const auto& phrases : query.parts) {
      std::vector<std::string>& any = parts_.emplace_back();
      for (const Phrase& phrase : phrases) {
        std::string& needle = any.emplace_back();
        for (const std::string& term : phrase.terms) needle.append(" ").append(term);
        if (!phrase.is_prefix && !are_all_prefixes) needle += ' ';
      }
    }
  }

  [[nodiscard]] bool are_in(std::string_view terms) const {
    return std::ranges::all_of(parts_, [&](const std::vector<std::string>& any) {
      return std::ranges::any_of(
          any, [&](const std::string& needle) { return short_text_contains(terms, needle); });
    });
  }

 private:
  std::vector<std::vector<std::string>> parts_;
};

std::optional<iiif::Hit> hit_in(const iiif::Passage& passage, const Query& query) {
  iiif::Line line{passage.box};
  for (const std::string_view word : split(passage.text, ' '))
    line.words.push_back({std::string(word), passage.box});
  auto hits = IndexedPage::of({{}, {{passage.box, {line}}}}).hits_for(query);
  if (hits.empty()) return std::nullopt;
  hits.front().parts = {passage};
  hits.front().granularity = iiif::Granularity::illustration;
  return std::move(hits.front());
}

}  // namespace

GalleryPage gallery_page(const Snapshot& catalogue, const GalleryFilter& filter,
                         std::string_view after, std::size_t most) {
  const Needles needles(Query(filter.words), true);
  GalleryPage page;
  std::string_view last;
  each_in_gallery(catalogue, [&](const GalleryRow& row) {
    if ((row.quality < filter.least_quality && !row.is_featured) ||
        filter.is_verified.value_or(row.is_verified) != row.is_verified ||
        (!filter.book_id.empty() && row.book_id != filter.book_id) ||
        (!filter.type.empty() && row.type != filter.type) || !needles.are_in(row.terms) ||
        filter.hidden.contains(row.book_id))
      return;
    ++page.total;
    if (!page.next.empty() || row.key <= after) return;
    if (page.items.size() == most) {
      page.next = last;
      return;
    }
    page.items.push_back(cited_illustration(catalogue, row.id));
    last = row.key;
  });
  return page;
}

std::vector<std::pair<std::string, std::int64_t>> gallery_types(const Snapshot& catalogue,
                                                                const HiddenBooks& hidden) {
  std::map<std::string_view, std::int64_t> counts;
  each_in_gallery(catalogue, [&](const GalleryRow& row) {
    if (!hidden.contains(row.book_id)) ++counts[row.type];
  });
  return {counts.begin(), counts.end()};
}

std::vector<SimilarIllustration> illustrations_like(const Snapshot& catalogue,
                                                    const Illustration& model,
                                                    const HiddenBooks& hidden, std::size_t most) {
  std::vector<std::pair<double, std::string_view>> alike;
  each_picture(catalogue, "", [&](const PictureRow& row) {
    const double similarity = imaging::similarity(model.shown.descriptor, row.descriptor);
    if (similarity >= imaging::least_similarity && row.id != model.id &&
        !hidden.contains(row.book_id))
      alike.emplace_back(-similarity, row.id);
  });
  std::ranges::sort(alike);
  std::vector<SimilarIllustration> found;
  for (const auto& [negated, id] : alike) {
    if (found.size() == most) break;
    PlacedIllustration placed = cited_illustration(catalogue, id);
    if (placed.illustration.featured() != Featured::never)
      found.push_back({std::move(placed), -negated});
  }
  return found;
}

std::vector<IllustrationHit> illustration_hits(const Snapshot& catalogue, std::string_view book_id,
                                               const Query& query) {
  std::vector<IllustrationHit> hits;
  if (query.parts.empty()) return hits;
  const Needles needles(query, false);
  each_picture(catalogue, book_id, [&](const PictureRow& row) {
    if (!needles.are_in(row.terms)) return;
    const auto [page, record] = cited_illustration(catalogue, row.id);
    for (const iiif::Passage& passage : passages_of(record, page.leaf.scan.size)) {
      if (auto hit = hit_in(passage, query)) hits.push_back({page, std::move(*hit)});
    }
  });
  return hits;
}

}  // namespace platen::store
