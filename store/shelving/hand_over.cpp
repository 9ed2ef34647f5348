#include "store/shelving/hand_over.hpp"

#include <algorithm>
#include <ranges>

#include <fmt/core.h>

#include "store/books/tables.hpp"
#include "store/contents/given.hpp"
#include "store/contents/tables.hpp"
#include "store/pages/records.hpp"
#include "store/pages/tables.hpp"
#include "store/review/tables.hpp"
#include "store/shelving/counterparts.hpp"

namespace platen::store {
namespace {

constexpr auto page_fields = std::to_array<std::pair<PageField, std::string_view>>(
    {{PageField::type, "type"},
     {PageField::number, "number"},
     {PageField::is_spread, "showing two pages"},
     {PageField::spread_with, "facing page"},
     {PageField::cut, "split"},
     {PageField::needs_transcription, "need of transcription"},
     {PageField::is_verified, "being verified"}});
constexpr auto article_fields = std::to_array<std::pair<ArticleField, std::string_view>>(
    {{ArticleField::place, "start"},
     {ArticleField::title, "title"},
     {ArticleField::is_shown, "being listed"},
     {ArticleField::is_verified, "being verified"}});

// Whether the first patch changes the one thing that the second does.
bool touches(const PagePatch& patch, const PagePatch& one) {
  return patch.page_id == one.page_id && std::ranges::count(patch.fields, one.fields[0]) > 0;
}
bool touches(const ArticlePatch& patch, const ArticlePatch& one) {
  return patch.number == one.number && std::ranges::count(patch.fields, one.fields[0]) > 0;
}
bool touches(const LinePatch& patch, const LinePatch& one) {
  return patch.page_id == one.page_id && patch.correction.is_of_same_line(one.correction);
}
bool touches(const SignOffPatch& /*patch*/, const SignOffPatch& /*one*/) {
  return true;
}

/// What one side says of one thing.
struct Stand {
  bool is_decided = false;
  Moment time = 0;  ///< 0 if the log does not tell.
};

/// `one` changes that thing alone. Leaving it to the indexer again is a decision too, unless that
/// was by undoing one.
template <class OnePatch>
Stand stand_in(const std::vector<Decision>& log, const OnePatch& one, bool has_value) {
  Stand stand{has_value};
  for (const Decision& decision : log | std::views::reverse) {
    for (const Patch& patch : decision.done) {
      const auto* alike = std::get_if<OnePatch>(&patch);
      if (alike && touches(*alike, one) && decision.time >= stand.time)
        stand = {has_value || decision.undoes == 0, decision.time};
    }
  }
  return stand;
}

/// `subject`, which names a page or a start, with just one field of these values.
template <class OnePatch, class Field, class Values>
OnePatch patch_of(OnePatch subject, Field field, Values values) {
  subject.fields = {field};
  swap_field(field, subject.values, values);
  return subject;
}

/// The patch that would give a line the reading that it has on this page.
LinePatch reading_of(const Page& page, iiif::Correction line) {
  const auto own = std::ranges::find_if(
      page.corrections, [&](const auto& each) { return each.is_of_same_line(line); });
  if (own != page.corrections.end()) return {page.id, *own};
  line.text.clear();
  return {page.id, std::move(line), false};
}

class HandOver {
 public:
  HandOver(Editor& editor, const Transfer& transfer)
      : editor_(&editor),
        transfer_(&transfer),
        old_book_(find_book(editor, transfer.from_book).value_or(Book{})),
        new_book_(find_book(editor, transfer.to_book).value_or(Book{})),
        old_log_(decisions_of(editor, transfer.from_book, SIZE_MAX)),
        new_log_(decisions_of(editor, transfer.to_book, SIZE_MAX)) {}

  void run() {
    is_whole_successor_ = transfer_->is_whole_book && had_all_pages();
    for (const auto& [before, now] : transfer_->pages) {
      const auto page = before == now ? std::nullopt : find_page(*editor_, before);
      if (const auto heir = page ? find_page(*editor_, now) : std::nullopt) merge(*page, *heir);
    }
    if (old_book_.id == new_book_.id) {
      rename_pages_in_place();
    } else {
      carry_articles();
      carry_log();
    }
    for (const auto& [before, now] : transfer_->pages) unpair_if_one_sided(now);
    if (is_whole_successor_) merge_sign_offs();
    for (Decision& clash : clashes_) {
      clash.number = review_revision(*editor_, new_book_.id);
      clash.time = editor_->time();
      put(*editor_, new_book_.id, clash);
    }
  }

 private:
  /// Whether each page of the new book is, or stands for, a page of the old one.
  [[nodiscard]] bool had_all_pages() const {
    std::set<std::string> heirs;
    for (const auto& [before, now] : transfer_->pages) heirs.insert(now);
    for (Page& page : withdrawn_pages_of(*editor_, old_book_.id)) {
      rename(page.id);
      heirs.insert(page.id);
    }
    return std::ranges::all_of(pages_of(*editor_, new_book_.id),
                               [&](const Page& page) { return heirs.contains(page.id); });
  }

  /// Makes a page's id that of the page which stands for it.
  void rename(std::string& page_id) const {
    const auto [known, is_new] = heirs_.try_emplace(page_id, page_id);
    for (auto page = is_new ? find_page(*editor_, page_id) : std::nullopt;
         page && !page->successor.empty(); page = find_page(*editor_, known->second))
      known->second = page->successor;
    page_id = known->second;
  }
  void rename(LinePatch& line) const {
    const auto [first, last] = same_lines_.equal_range(line.page_id);
    const auto same = std::find_if(
        first, last, [&](const auto& each) { return each.second.first == line.correction.box; });
    if (same != last) line.correction.box = same->second.second;
    rename(line.page_id);
  }
  void rename(PageDecisions& decided) const {
    if (decided.spread_with) rename(*decided.spread_with);
  }
  void rename(ArticleDecisions& decided) const {
    if (decided.place) rename(decided.place->page_id);
  }
  void rename(ArticleStart& start) const {
    rename(start.found.place.page_id);
    if (start.found.given) {
      for (Area& area : start.found.given->areas) rename(area.page_id);
    }
    rename(start.decided);
  }
  void rename(Decision& decision) const {
    for (auto* patches : {&decision.done, &decision.undoing}) {
      for (Patch& patch : *patches) {
        if (auto* line = std::get_if<LinePatch>(&patch)) rename(*line);
        if (auto* start = std::get_if<ArticlePatch>(&patch)) rename(start->values);
        if (auto* page = std::get_if<PagePatch>(&patch)) {
          rename(page->page_id);
          rename(page->values);
        }
      }
    }
  }

  /// Of two patches that set one thing differently, returns the one that holds. `old` is in the new
  /// book's terms. If both sides have decided, the log gets what `describe(winner, loser)` says.
  template <class OnePatch, class Describe>
  OnePatch choose(OnePatch old, Stand old_stand, OnePatch own, Stand own_stand,
                  const Describe& describe) {
    if (!old_stand.is_decided) return own;
    if (!own_stand.is_decided) return old;
    if (old_stand.time > own_stand.time) std::swap(old, own);
    clashes_.push_back({.summary = describe(own, old), .done = {own}, .undoing = {old}});
    return own;
  }

  template <class OnePatch, class Values, class Fields>
  void merge_fields(const OnePatch& old_subject, const Values& old, const OnePatch& subject,
                    Values& kept, const Fields& fields, const std::string& name) {
    for (const auto& entry : fields) {
      const auto field = entry.first;
      const OnePatch undecided = patch_of(subject, field, Values{});
      const OnePatch theirs = patch_of(subject, field, old);
      const OnePatch own = patch_of(subject, field, kept);
      if (theirs == own) continue;
      OnePatch winner = choose(
          theirs, stand_in(old_log_, patch_of(old_subject, field, old), theirs != undecided), own,
          stand_in(new_log_, own, own != undecided), [&](const OnePatch&, const OnePatch&) {
            return fmt::format("{}: two copies differed in its {}, and the later decision holds",
                               name, entry.second);
          });
      swap_field(field, kept, winner.values);
    }
  }

  void merge_corrections(const Page& old, Page& heir) {
    const auto describe = [&](const LinePatch& winner, const LinePatch& loser) {
      const auto text_of = [](const LinePatch& line) {
        return line.is_corrected ? line.correction.text : line.correction.original;
      };
      return fmt::format(R"(Page {}: two copies differed, and the later "{}" holds, not "{}")",
                         label_of(heir), text_of(winner), text_of(loser));
    };
    std::vector<iiif::Correction> lines = heir.corrections;
    std::vector<PageBox> old_boxes;  // For each of `lines`.
    old_boxes.reserve(lines.size());
    for (const iiif::Correction& line : lines) old_boxes.push_back(line.box);
    for (const iiif::Correction& line : old.corrections) {
      if (reading_of(heir, line).is_corrected) continue;
      // Scans of two sizes give one line boxes that differ a little.
      const auto own = std::ranges::find_if(heir.corrections, [&](const iiif::Correction& each) {
        return each.box.overlap(line.box) > 0.7 && !reading_of(old, each).is_corrected;
      });
      if (own == heir.corrections.end()) {
        lines.push_back(line);
        old_boxes.push_back(line.box);
      } else {
        old_boxes[own - heir.corrections.begin()] = line.box;
        same_lines_.emplace(old.id, std::pair(line.box, own->box));
      }
    }
    std::vector<iiif::Correction> merged;
    for (const iiif::Correction& line : lines) {
      iiif::Correction old_line = line;
      old_line.box = old_boxes[&line - lines.data()];
      LinePatch theirs = reading_of(old, old_line);
      LinePatch own = reading_of(heir, line);
      const Stand old_stand = stand_in(old_log_, theirs, theirs.is_corrected);
      theirs.page_id = heir.id;
      theirs.correction.box = line.box;
      if (theirs.is_corrected != own.is_corrected || theirs.correction.text != own.correction.text)
        own = choose(theirs, old_stand, own, stand_in(new_log_, own, own.is_corrected), describe);
      if (own.is_corrected) merged.push_back(own.correction);
    }
    heir.corrections = std::move(merged);
  }

  void merge_sign_offs() {
    const SignOffPatch theirs{old_book_.signed_off_at};
    const SignOffPatch own{new_book_.signed_off_at};
    if ((theirs.time == 0) == (own.time == 0)) return;
    const auto describe = [](const SignOffPatch& winner, const SignOffPatch&) {
      return fmt::format("The book is {}: two copies differed, and the later decision holds",
                         winner.time == 0 ? "open for review" : "signed off");
    };
    new_book_.signed_off_at = choose(theirs, stand_in(old_log_, theirs, theirs.time != 0), own,
                                     stand_in(new_log_, own, own.time != 0), describe)
                                  .time;
    put(*editor_, new_book_);
  }

  /// Its partner may have been paired with its other neighbour in the other copy.
  void unpair_if_one_sided(const std::string& page_id) {
    Page page = find_page(*editor_, page_id).value_or(Page{});
    const auto partner = find_page(*editor_, page.decided.spread_with.value_or(""));
    if (!partner || partner->decided.spread_with.value_or(page_id) == page_id) return;
    const PagePatch before = patch_of(PagePatch{page_id}, PageField::spread_with, page.decided);
    page.decided.spread_with = "";
    ++page.revision;
    put(*editor_, page);
    clashes_.push_back(
        {.summary = fmt::format("Page {}: two copies differed in the facing page of page {}, so it "
                                "is paired with none",
                                label_of(page), label_of(*partner)),
         .done = {patch_of(PagePatch{page_id}, PageField::spread_with, page.decided)},
         .undoing = {before}});
  }

  void merge(Page old, Page heir) {
    // Nothing is proposed anew for a page that a person has approved, so it must come along.
    const bool is_approved = old.decided.is_verified || old_book_.signed_off_at != 0;
    if (is_approved && !heir.decided.is_verified && new_book_.signed_off_at == 0) {
      heir.proposed = old.proposed;
      rename(heir.proposed.spread_with);
    }
    rename(old.decided);
    merge_fields(PagePatch{old.id}, old.decided, PagePatch{heir.id}, heir.decided, page_fields,
                 "Page " + label_of(heir));
    merge_corrections(old, heir);
    if (old.revision > 1 || old.decided != PageDecisions{} || !old.corrections.empty())
      heir.revision += old.revision;
    put(*editor_, heir);
    if (auto partner = find_page(*editor_, heir.decided.spread_with.value_or(""))) {
      rename(partner->decided);
      if (!partner->is_withdrawn()) put(*editor_, *partner);
    }
  }

  void rename_pages_in_place() {
    Contents contents = contents_of(*editor_, new_book_.id);
    for (ArticleStart& start : contents.starts) rename(start);
    if (!contents.starts.empty()) put(*editor_, new_book_.id, contents);
    for (Decision decision : new_log_) {
      rename(decision);
      put(*editor_, new_book_.id, decision);
    }
  }

  /// Returns the number that the start has among `starts`.
  std::uint32_t carry(ArticleStart old, std::vector<ArticleStart>& starts,
                      Counterparts& counterparts) {
    rename(old);
    ArticleStart* heir = counterparts.take(old, starts);
    if (heir == nullptr) {
      const auto number = static_cast<std::uint32_t>(starts.size() + 1);
      return starts
          .emplace_back(ArticleStart{number, old.found, old.is_found, old.decided, old.revision})
          .number;
    }
    if (old.was_ever_found() && new_book_.signed_off_at == 0 && !heir->decided.is_verified &&
        !is_still_given(*heir)) {
      heir->found = old.found;
      heir->is_found = old.is_found;
    }
    merge_fields(ArticlePatch{old.number}, old.decided, ArticlePatch{heir->number}, heir->decided,
                 article_fields, fmt::format("\"{}\"", old.found.title));
    if (old.revision > 1 || old.decided != ArticleDecisions{}) heir->revision += old.revision;
    return heir->number;
  }

  void carry_articles() {
    Contents old = contents_of(*editor_, old_book_.id);
    Contents now = contents_of(*editor_, new_book_.id);
    Counterparts counterparts(now.starts);
    std::set<std::uint32_t> taken;
    for (ArticleStart& start : old.starts) {
      const bool is_in_log = start.revision > 1 || start.decided != ArticleDecisions{};
      const bool is_carried = transfer_->is_whole_book ||
                              (is_in_log && transfer_->pages.contains(start.place().page_id));
      if (!is_carried) continue;
      const std::uint32_t number = article_numbers_[start.number] =
          carry(start, now.starts, counterparts);
      taken.insert(number);
      // If the page comes back, it brings what has been decided by then.
      if (!transfer_->is_whole_book) start.decided = {};
      if (transfer_->is_whole_book) start.successor = number;
    }
    if (taken.empty()) return;
    if (transfer_->is_whole_book && now.run.options == SegmentationOptions{})
      now.run.options = old.run.options;
    // No run will come to take back what only the copy's own run has found.
    if (is_whole_successor_ && old_book_.signed_off_at != 0 && new_book_.signed_off_at == 0) {
      for (ArticleStart& start : now.starts)
        start.is_found = start.is_found && (taken.contains(start.number) || is_still_given(start));
    }
    put(*editor_, old_book_.id, old);
    put(*editor_, new_book_.id, now);
  }

  /// Gives a start's patch its new number. False if the patch's subject stays behind.
  bool carry(Patch& patch) const {
    if (auto* start = std::get_if<ArticlePatch>(&patch)) {
      const auto number = article_numbers_.find(start->number);
      if (number != article_numbers_.end()) start->number = number->second;
      return number != article_numbers_.end();
    }
    if (std::holds_alternative<SignOffPatch>(patch)) return is_whole_successor_;
    const std::string_view page_id = page_of(patch);
    return transfer_->is_whole_book || transfer_->pages.contains(std::string(page_id));
  }

  /// The new book's own entries keep their numbers, since clients may have noted them.
  void carry_log() {
    // An entry is there already if its page has been in this book before.
    std::map<std::pair<Moment, std::string>, std::uint64_t> known;
    for (const Decision& own : new_log_) known[{own.time, own.summary}] = own.number;
    std::map<std::uint64_t, std::uint64_t> numbers;
    for (Decision decision : old_log_ | std::views::reverse) {
      if (const auto own = known.find({decision.time, decision.summary}); own != known.end()) {
        numbers[decision.number] = own->second;
        continue;
      }
      for (auto* patches : {&decision.done, &decision.undoing}) {
        std::vector<Patch> all = std::exchange(*patches, {});
        for (Patch& patch : all) {
          if (carry(patch)) patches->push_back(std::move(patch));
        }
      }
      if (decision.done.empty()) continue;
      rename(decision);
      const std::uint64_t number = review_revision(*editor_, new_book_.id);
      numbers[std::exchange(decision.number, number)] = number;
      decision.undoes = numbers[decision.undoes];
      decision.undone_by = 0;
      put(*editor_, new_book_.id, decision);
      if (auto undone = find_decision(*editor_, new_book_.id, decision.undoes)) {
        undone->undone_by = number;
        put(*editor_, new_book_.id, *undone);
      }
    }
  }

  Editor* editor_;
  const Transfer* transfer_;
  Book old_book_;
  Book new_book_;
  // Both as they were before, the latest first.
  std::vector<Decision> old_log_;
  std::vector<Decision> new_log_;
  std::map<std::uint32_t, std::uint32_t> article_numbers_;  ///< The old ones, with the new.
  std::vector<Decision> clashes_;
  bool is_whole_successor_ = false;  ///< The new book succeeds the old, and has no further pages.
  mutable std::map<std::string, std::string> heirs_;  ///< What `rename` has made of pages' ids.
  /// By an old page's id: the box of a line that both copies have corrected, there and on its heir.
  std::multimap<std::string, std::pair<PageBox, PageBox>> same_lines_;
};

}  // namespace

void hand_over_decisions(Editor& editor, const Transfer& transfer) {
  HandOver(editor, transfer).run();
}

}  // namespace platen::store
