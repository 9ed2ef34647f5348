#include <algorithm>
#include <functional>

#include "store/books/tables.hpp"
#include "store/database/revision.hpp"
#include "store/illustrations/changes.hpp"
#include "store/illustrations/merge.hpp"
#include "store/illustrations/single_object.hpp"
#include "store/illustrations/tables.hpp"
#include "store/jobs/tables.hpp"
#include "store/pages/tables.hpp"
#include "support/error.hpp"

// Works out what each change makes of a page's illustrations.
namespace platen::store {
namespace {

constexpr std::size_t most_former_edits = 100;
constexpr std::size_t most_remarks = 200;

IllustrationOutcome unaltered(const Snapshot& now, const std::string& page_id) {
  PageIllustrations records = illustrations_of(now, page_id);
  return {page_id, records.revision, std::move(records)};
}

IllustrationOutcome altered(const Editor& now, const std::string& id, std::uint64_t revision,
                            const std::function<void(Illustration&)>& alter) {
  const auto [page, before] = existing_illustration(now, id);
  require_revision(revision, before.revision, id);
  IllustrationOutcome outcome = unaltered(now, page.id);
  Illustration& record = *std::ranges::find(outcome.records.all, id, &Illustration::id);
  // A person's interest brings back one that the detector has lost.
  if (record.findings.empty()) record.findings.push_back(record.shown);
  alter(record);
  settle(record);
  if (record.edits != before.edits) record.revision = before.revision + 1;
  if (record != before) record.edited_by = now.provenance().author;
  return outcome;
}

template <class Value>
void replace(std::optional<Value>& kept, const std::optional<Value>& given,
             std::optional<Value>& replaced) {
  if (!given || given == kept) return;
  replaced = std::exchange(kept, given);
}

}  // namespace

IllustrationOutcome decide_outcome(const Editor& now, const FinishDetection& change) {
  const auto page = page_of_task(now, change.task);
  if (!page) return {};
  IllustrationOutcome outcome = unaltered(now, page->id);
  PageIllustrations& records = outcome.records;
  const Detection detection{page->id, change.model, now.time()};
  if (change.detector == single_object_detector) {
    merge_whole_page(records, detection, change.findings.at(0));
    describe_single_object(records,
                           find_book(now, page->book_id).value_or(Book{}).source.description);
  } else {
    merge_findings(records, detection, change.findings);
  }
  if (std::ranges::count(records.models, change.model) == 0) records.models.push_back(change.model);
  return outcome;
}

IllustrationOutcome decide_outcome(const Editor& now, const DescribeIllustrations& change) {
  IllustrationOutcome outcome = unaltered(now, change.page_id);
  const auto page = find_page(now, change.page_id);
  if (page && is_single_object(now, page->book_id)) return outcome;
  merge_text(outcome.records, change.page_id, change, now.time());
  return outcome;
}

IllustrationOutcome decide_outcome(const Editor& now, const AddIllustration& change) {
  const Page page = listed_page(now, change.page_id);
  IllustrationOutcome outcome = unaltered(now, page.id);
  PageIllustrations& records = outcome.records;
  const auto awaits_box = [](const Illustration& record) {
    return record.is_listed() && record.shown.box.empty() && record.edits == Edits{};
  };
  const bool joins =
      !change.edits.description && std::ranges::count_if(records.all, awaits_box) == 1;
  Illustration& record = joins ? *std::ranges::find_if(records.all, awaits_box)
                               : add_record(records, page.id, now.time());
  outcome.result = &record - records.all.data();
  record.detected_at = now.time();
  record.findings.push_back({.origin = Origin::manual,
                             .box = change.edits.box.value_or(PageBox{}),
                             .confidence = 1,
                             .quality = good_quality,
                             .rationale = "Chosen by a person."});
  record.edits = change.edits;
  record.edited_by = now.provenance().author;
  settle(record);
  return outcome;
}

IllustrationOutcome decide_outcome(const Editor& now, const EditIllustration& change) {
  return altered(now, change.id, change.revision, [&](Illustration& record) {
    Edits& kept = record.edits;
    Edits replaced;
    replace(kept.description, change.edits.description, replaced.description);
    replace(kept.type, change.edits.type, replaced.type);
    replace(kept.box, change.edits.box, replaced.box);
    replace(kept.quality, change.edits.quality, replaced.quality);
    replace(kept.rationale, change.edits.rationale, replaced.rationale);
    replace(kept.featured, change.edits.featured, replaced.featured);
    if (change.edits.box) kept.descriptor = change.edits.descriptor;
    if (replaced != Edits{})
      record.history.push_back({now.time(), std::move(replaced), now.provenance().author});
    if (record.history.size() > most_former_edits) record.history.erase(record.history.begin());
  });
}

IllustrationOutcome decide_outcome(const Editor& now, const DeleteIllustration& change) {
  return altered(now, change.id, change.revision,
                 [&](Illustration& record) { record.deleted_at = now.time(); });
}

IllustrationOutcome decide_outcome(const Editor& now, const AddRemark& change) {
  std::uint32_t number = 0;
  IllustrationOutcome outcome = altered(now, change.illustration_id, 0, [&](Illustration& record) {
    if (record.remarks.size() >= most_remarks)
      fail(Fault::conflict, "An illustration holds at most {} notes and links.", most_remarks);
    record.remarks.push_back({++record.last_remark, change.remark.text, change.remark.uri,
                              now.time(), now.provenance().author});
    number = record.last_remark;
  });
  outcome.result = number;
  return outcome;
}

IllustrationOutcome decide_outcome(const Editor& now, const RemoveRemark& change) {
  return altered(now, change.illustration_id, 0, [&](Illustration& record) {
    const auto is_meant = [&](const Remark& remark) {
      return remark.number == change.number && remark.uri.empty() != change.is_link;
    };
    if (std::erase_if(record.remarks, is_meant) > 0) return;
    fail(Fault::not_found, "{} has no {} {}.", record.id, change.is_link ? "link" : "note",
         change.number);
  });
}

}  // namespace platen::store
