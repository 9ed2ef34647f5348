#include "store/illustrations/merge.hpp"

#include <algorithm>
#include <functional>
#include <set>
#include <tuple>

#include <fmt/core.h>

#include "support/text/unicode.hpp"

namespace platen::store {
namespace {

/// Boxes that overlap so much are of one picture.
constexpr double same_picture = 0.4;
// Finders that are no models.
constexpr std::string_view person = " person";
constexpr std::string_view region = " region";
constexpr std::string_view tag = " tag";

std::string_view finder_of(const Finding& finding) {
  if (finding.origin == Origin::vision_model) return finding.model;
  if (finding.origin == Origin::manual) return person;
  return finding.box.empty() ? tag : region;
}

/// The most trusted first.
int rank_of(const Finding& finding) {
  const std::string_view finder = finder_of(finding);
  if (finder == person) return 0;
  if (finder == tag) return 4;
  if (finder == region) return 3;
  return finder == builtin_model ? 2 : 1;
}

const Finding* finding_by(const Illustration& record, std::string_view finder) {
  const auto found = std::ranges::find(record.findings, finder, finder_of);
  return found == record.findings.end() ? nullptr : &*found;
}

bool is_curated(const Illustration& record) {
  return record.deleted_at != 0 || record.edits != Edits{} || !record.remarks.empty();
}

/// Where it was found counts too, since a person may have moved the box.
double overlap(const Illustration& record, const PageBox& box) {
  double most = record.shown.box.overlap(box);
  for (const Finding& finding : record.findings) most = std::max(most, finding.box.overlap(box));
  return most;
}

/// Gives each finding to at most one record, and each record at most one finding.
class Pairing {
 public:
  Pairing(PageIllustrations& records, const std::vector<Finding>& findings)
      : records_(&records),
        findings_(&findings),
        given_(records.all.size()),
        is_placed_(findings.size()) {}

  /// The highest scores first, and among equals in order. A score of 0 pairs nothing.
  void pair_by(const std::function<double(const Illustration&, const Finding&)>& score) {
    std::vector<std::tuple<double, std::size_t, std::size_t>> pairs;
    for (std::size_t record = 0; record < given_.size(); ++record) {
      for (std::size_t finding = 0; finding < is_placed_.size(); ++finding) {
        if (const double value = score(records_->all[record], (*findings_)[finding]); value > 0)
          pairs.emplace_back(-value, record, finding);
      }
    }
    std::ranges::sort(pairs);
    for (const auto& [value, record, finding] : pairs) {
      if (given_[record] || is_placed_[finding]) continue;
      given_[record] = &(*findings_)[finding];
      is_placed_[finding] = true;
    }
  }

  void drop_if(const std::function<bool(const Finding&)>& is_unwanted) {
    for (std::size_t finding = 0; finding < is_placed_.size(); ++finding)
      is_placed_[finding] = is_placed_[finding] || is_unwanted((*findings_)[finding]);
  }

  /// Findings that are left become records.
  void finish(const Detection& detection) {
    for (std::size_t finding = 0; finding < is_placed_.size(); ++finding) {
      if (is_placed_[finding]) continue;
      add_record(*records_, detection.page_id, detection.time);
      given_.push_back(&(*findings_)[finding]);
    }
    for (std::size_t place = 0; place < given_.size(); ++place) {
      Illustration& record = records_->all[place];
      if (!given_[place] && is_curated(record)) continue;
      std::erase_if(record.findings,
                    [&](const Finding& old) { return finder_of(old) == detection.finder; });
      if (given_[place]) record.findings.insert(record.findings.begin(), *given_[place]);
      settle(record);
    }
  }

 private:
  PageIllustrations* records_;
  const std::vector<Finding>* findings_;
  std::vector<const Finding*> given_;  ///< For each record.
  std::vector<bool> is_placed_;        ///< For each finding.
};

/// A described picture is not one of the page's initials, unless it is described as one.
bool could_be_one(const Finding& boxed, const Finding& described) {
  return (boxed.quality >= moderate_quality) == (described.quality >= moderate_quality);
}

/// The share of their longer words that both have.
double likeness(const std::string& a, const std::string& b) {
  if (a == b) return 1;
  const auto words_of = [](const std::string& text) {
    std::set<std::string> words;
    for (std::string& term : search_terms(text)) {
      if (term.size() > 3) words.insert(std::move(term));
    }
    return words;
  };
  std::set<std::string> all = words_of(a);
  std::set<std::string> shared = words_of(b);
  all.merge(shared);
  return static_cast<double>(shared.size()) / static_cast<double>(all.size() + 1);
}

/// Pairs the tags with the pictures in reading order, if there is one for each.
void pair_in_order(Pairing& pairing, const PageIllustrations& records,
                   const std::vector<Finding>& tags) {
  std::vector<const Illustration*> pictures;
  for (const Illustration& record : records.all) {
    if (record.findings.empty()) continue;
    if (record.shown.box.empty()) return;
    if (record.shown.quality >= moderate_quality) pictures.push_back(&record);
  }
  // A deleted picture takes its tag with it, but a deleted mistake has none.
  if (pictures.size() > tags.size())
    std::erase_if(pictures, [](const Illustration* record) { return record->deleted_at != 0; });
  if (pictures.size() != tags.size()) return;
  std::ranges::stable_sort(
      pictures, {}, [](const Illustration* record) { return record->shown.box.reading_place(); });
  pairing.pair_by([&](const Illustration& record, const Finding& finding) {
    return pictures[&finding - tags.data()] == &record && could_be_one(record.shown, finding) ? 1
                                                                                              : 0;
  });
}

void merge_tags(PageIllustrations& records, const Detection& detection,
                const std::vector<Finding>& tags) {
  const auto old_tags = std::ranges::count_if(
      records.all, [](const Illustration& record) { return finding_by(record, tag) != nullptr; });
  Pairing pairing(records, tags);
  if (old_tags != std::ssize(tags)) pair_in_order(pairing, records, tags);
  pairing.pair_by([](const Illustration& record, const Finding& finding) {
    const Finding* old = record.findings.empty() ? &record.shown : finding_by(record, tag);
    const double shared = old ? likeness(old->description, finding.description) : 0;
    return shared >= (record.findings.empty() ? 1 : 0.25) ? shared : 0;
  });
  pairing.pair_by([&](const Illustration& record, const Finding& finding) {
    if (finding_by(record, tag) && old_tags == std::ssize(tags))
      return 10.0;  // It has been reworded.
    const bool is_free = record.is_listed() && !record.shown.box.empty();
    return is_free && could_be_one(record.shown, finding) ? 6 - record.shown.box.reading_place()
                                                          : 0;
  });
  pairing.finish(detection);
}

std::string description_of(const Illustration& record) {
  std::string bare_type;
  for (const Finding& finding : record.findings) {
    if (finding.description == finding.type) {
      if (bare_type.empty()) bare_type = finding.type;
    } else if (!finding.description.empty()) {
      return finding.description;
    }
  }
  return record.caption.empty() ? bare_type : record.caption;
}

}  // namespace

Illustration& add_record(PageIllustrations& records, std::string_view page_id, Moment time) {
  return records.all.emplace_back(
      Illustration{.id = fmt::format("{}:{}", page_id, records.next_index++), .detected_at = time});
}

void settle(Illustration& record) {
  if (record.findings.empty()) return;
  std::ranges::stable_sort(record.findings, {}, rank_of);
  Finding shown = record.findings.front();
  for (const Finding& other : record.findings) {
    if (shown.type.empty() && could_be_one(shown, other)) shown.type = other.type;
  }
  const Edits& edits = record.edits;
  shown.description = edits.description.value_or(description_of(record));
  shown.type = edits.type.value_or(shown.type);
  shown.box = edits.box.value_or(shown.box);
  // A box that was recovered from a pack has no descriptor, until the detector finds it again.
  const bool takes_found_look = record.has_recovered_box && edits.descriptor.empty() &&
                                shown.box.overlap(record.findings.front().box) >= 0.9;
  if (edits.box && !takes_found_look) shown.descriptor = edits.descriptor;
  shown.quality = edits.quality.value_or(shown.quality);
  shown.rationale =
      edits.rationale.value_or(edits.quality ? "Scored by a person." : shown.rationale);
  if (shown != record.shown) ++record.revision;
  record.shown = std::move(shown);
}

void merge_findings(PageIllustrations& records, const Detection& detection,
                    const std::vector<Finding>& findings) {
  Pairing pairing(records, findings);
  pairing.pair_by([](const Illustration& record, const Finding& finding) {
    const double shared = overlap(record, finding.box);
    return shared < same_picture ? 0 : shared + (record.findings.empty() ? 0 : 1);
  });
  // What a person has deleted does not come back as a part of itself.
  pairing.drop_if([&](const Finding& finding) {
    return std::ranges::any_of(records.all, [&](const Illustration& record) {
      return record.deleted_at != 0 && record.shown.origin != Origin::manual &&
             overlap(record, finding.box) >= same_picture / 2 &&
             record.shown.box.area_shared_with(finding.box) > 0.8 * finding.box.area();
    });
  });
  pairing.pair_by([](const Illustration& record, const Finding& finding) {
    const bool awaits_box = record.shown.box.empty() && !record.findings.empty();
    return awaits_box && could_be_one(finding, record.findings.front()) ? 1 : 0;
  });
  pairing.finish(detection);
}

void merge_whole_page(PageIllustrations& records, const Detection& detection,
                      const Finding& whole) {
  constexpr double nearly_all = 0.9;
  const auto score = [&](const Illustration& record) {
    const Finding* earlier = finding_by(record, detection.finder);
    if (earlier && earlier->box == whole.box) return 3.0;
    // A person who has deleted a detection has not deleted the object.
    const double share = record.deleted_at == 0 ? record.shown.box.area() : 0;
    return share < nearly_all ? 0 : share + (record.findings.empty() ? 0 : 1);
  };
  const auto best = std::ranges::max_element(records.all, {}, score);
  Illustration& kept = best != records.all.end() && score(*best) > 0
                           ? *best
                           : add_record(records, detection.page_id, detection.time);
  for (Illustration& record : records.all) {
    if (!is_curated(record)) record.findings.clear();
  }
  kept.findings = {whole};
  settle(kept);
}

void merge_text(PageIllustrations& records, std::string_view page_id,
                const DescribeIllustrations& text, Moment time) {
  std::vector<Finding> regions;
  std::vector<Finding> tags;
  for (const Finding& finding : text.findings)
    (finding.box.empty() ? tags : regions).push_back(finding);
  merge_findings(records, {page_id, region, time}, regions);
  merge_tags(records, {page_id, tag, time}, tags);
  for (Illustration& record : records.all) {
    if (record.shown.origin == Origin::manual) continue;
    const auto shared = [&](const auto& entry) { return record.shown.box.overlap(entry.first); };
    const auto best = std::ranges::max_element(text.captions, {}, shared);
    record.caption = best != text.captions.end() && shared(*best) > 0 ? best->second : "";
    settle(record);
  }
}

void hand_over(PageIllustrations& from, PageIllustrations& to) {
  for (Illustration& own : to.all) {
    const auto older = std::ranges::find_if(from.all, [&](const Illustration& each) {
      return !each.findings.empty() &&
             (own.shown.box.empty() ? each.shown.description == own.shown.description
                                    : overlap(each, own.shown.box) >= same_picture);
    });
    if (own.findings.empty() || older == from.all.end() || (is_curated(own) && is_curated(*older)))
      continue;
    if (is_curated(own)) {
      Illustration heir = own;
      heir.id = older->id;
      heir.revision += older->revision;
      *older = std::move(heir);
    }
    own.findings.clear();
  }
  to.all.insert(to.all.begin(), from.all.begin(), from.all.end());
  from.all.clear();
}

}  // namespace platen::store
