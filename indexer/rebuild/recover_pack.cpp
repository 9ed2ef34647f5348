#include "indexer/rebuild/recover_pack.hpp"

#include <algorithm>

#include "indexer/articles/tasks.hpp"
#include "store/books/tables.hpp"
#include "store/packs/files.hpp"
#include "store/packs/text_summary.hpp"
#include "store/pages/tables.hpp"
#include "store/presentation/manifests.hpp"
#include "store/published/text.hpp"
#include "store/versions/tables.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

namespace fs = std::filesystem;
using store::Page;
using store::PageField;
using store::Snapshot;

/// Makes `page` show what `listed` did.
store::PagePatch facts_patch(const Page& page, const store::PageFacts& listed) {
  store::PagePatch patch{page.id};
  const auto differ = [&](PageField field, auto& decided, const auto& shown, const auto& wanted) {
    if (shown == wanted) return;
    patch.fields.push_back(field);
    decided = wanted;
  };
  store::PageDecisions& values = patch.values;
  if (!listed.type.empty()) differ(PageField::type, values.type, page.type(), listed.type);
  differ(PageField::number, values.number, page.number(), listed.number);
  differ(PageField::spread_with, values.spread_with, page.spread_with(), listed.spread_with);
  if (listed.spread_with.empty())
    differ(PageField::is_spread, values.is_spread, page.shows_two_pages(), listed.is_spread);
  return patch;
}

std::vector<store::Patch> patches_to(const Page& listed, const Page& page) {
  std::vector<store::Patch> patches;
  for (const iiif::Correction& old : page.corrections) {
    if (std::ranges::none_of(listed.corrections,
                             [&](const auto& each) { return each.is_of_same_line(old); }))
      patches.emplace_back(store::LinePatch{page.id, old, false});
  }
  for (const iiif::Correction& correction : listed.corrections) {
    if (std::ranges::count(page.corrections, correction) == 0)
      patches.emplace_back(store::LinePatch{page.id, correction});
  }
  return patches;
}

class PackRecovery {
 public:
  PackRecovery(const Context& context, store::ReadBack pack)
      : context_(&context), pack_(std::move(pack)), id_(pack_.book.id) {}

  void shelve(const ScanMatcher& scans, const store::Catalogue& surveyed) {
    const store::BookSource& listed = pack_.book.source;
    store::ShelveBooks change{.books = {{id_, listed}}, .steps = {}};
    auto& [id, book_source, pages, contents] = change.books.front();
    if (const auto book =
            surveyed.read([&](const Snapshot& now) { return store::book_at(now, listed.path); }))
      book_source = book->source;
    context_->catalogue->read([&](const Snapshot& now) {
      if (const auto before = store::find_book(now, id_);
          before && before->source.path == listed.path)
        book_source = before->source;
      if (const auto other = store::book_at(now, listed.path); other && other->id != id_)
        change.withdrawn.push_back({other->id});
      note_missing_scans(scans, now);
      for (Page& page : pack_.pages) pages.emplace_back(page.id, leaf_for(page, scans, now));
    });
    book_source.keep_closed(listed.description);
    book_source.signature.clear();
    context_->catalogue->apply({change});
  }

  void restore_files() {
    store::RecoverPack change{id_};
    const fs::path folder = context_->state.pack(id_);
    for (std::size_t i = 0; i < pack_.pages.size(); ++i) {
      Page& page = pack_.pages[i];
      const auto tiles =
          page.tiles.path.empty() ? std::nullopt : store::files::stamp_of(folder / page.tiles.path);
      // It has no change time, so the file is hashed before it is used.
      page.tiles.source_number = page.leaf.scan.source.number;
      if (!tiles) page.tiles = {};
      change.pages.push_back(
          {versioned(page, page.leaf.scan.fingerprint, folder), page.sha256, page.tiles});
      for (const auto& [picture_id, box] : pack_.pictures[i])
        change.pages.back().illustrations.emplace_back(picture_id, box);
    }
    add_versions(change);
    context_->catalogue->apply({change});
  }

  /// They go into the log, and can be undone.
  void restore_decisions() {
    for (const Page& listed : pack_.pages) {
      const Page page = current(listed);
      decide(page, "its corrections", patches_to(listed, page));
    }
    // A manifest does not tell a person's number or type from the indexer's. But the indexer
    // proposes its own again, so whatever then differs was a person's.
    if (std::ranges::all_of(pack_.pages, [&](const Page& listed) {
          return facts_patch(current(listed), listed.proposed).fields.empty();
        }))
      return;
    if (!store::files::files_in(context_->state.pack(id_) / "segmentation").empty())
      attempt([&] { context_->catalogue->apply({run_task(facts_task(), context_->state)}); });
    for (const Page& listed : pack_.pages) {
      const Page page = current(listed);
      if (const auto patch = facts_patch(page, listed.proposed); !patch.fields.empty())
        decide(page, "its number, type and pairing", {patch});
    }
  }

  std::vector<store::Problem> problems;

 private:
  /// Only a page's scan tells the fingerprint by which it would be known again.
  void note_missing_scans(const ScanMatcher& scans, const Snapshot& catalogue) {
    std::vector<store::Problem> missing;
    for (const Page& page : pack_.pages) {
      if (scans.leaf_of(page.id) || store::find_page(catalogue, page.id)) continue;
      missing.push_back({page.leaf.scan.source.text(),
                         "it has been removed or replaced; a scan of this name gets its id"});
    }
    if (missing.size() == pack_.pages.size()) {
      fail(Fault::conflict,
           "the library has none of the scans of the book {}. Nothing has been changed: mount them "
           "or put them back. If the book is gone for good, first move its pack {} elsewhere",
           printable(pack_.book.source.path), context_->state.pack(id_).string());
    }
    std::ranges::move(missing, std::back_inserter(problems));
  }

  /// A page whose scan is gone is withdrawn by the scan that follows, with its id and corrections.
  static store::Leaf leaf_for(Page& page, const ScanMatcher& scans, const Snapshot& catalogue) {
    if (const auto leaf = scans.leaf_of(page.id)) return page.leaf = *leaf;
    page.leaf.scan.fingerprint = sha256_hex(page.id);
    if (const auto before = store::find_page(catalogue, page.id)) page.leaf = before->leaf;
    store::PageSource& source = page.leaf.scan.source;
    if (scans.is_taken(source.text())) source = {source.text() + " (replaced)"};
    return page.leaf;
  }

  void attempt(const std::function<void()>& step) {
    try {
      step();
    } catch (const Error& error) {
      if (error.fault() != Fault::damaged_file && error.fault() != Fault::not_found) throw;
      problems.push_back({pack_.book.source.path, error.what()});
    }
  }

  store::VersionedPage versioned(Page page, const std::string& fingerprint,
                                 const fs::path& folder) {
    store::VersionedPage kept{page.id, fingerprint, {}, page.image};
    if (kept.image) kept.image->fingerprint = fingerprint;
    page.corrections.clear();
    if (page.text.file.path.empty()) return kept;
    attempt([&] {
      store::summarise(store::published_text_in(folder, store::PackPage::of(page, {})), page.text);
      kept.text = page.text;
    });
    return kept;
  }

  /// A version that has left no folder counts as pruned, so that its number is not used again.
  void add_versions(store::RecoverPack& change) {
    store::PackVersions& versions = change.versions = context_->catalogue->read(
        [&](const Snapshot& now) { return store::versions_of(now, id_); });
    for (store::PackVersion& version : versions.all) {
      if (version.is_finished && version.pruned_at == 0) version.pruned_at = now();
    }
    const auto put = [&](const store::PackVersion& version) -> store::PackVersion& {
      while (versions.all.size() < version.number) {
        versions.all.push_back(
            {.number = static_cast<std::uint32_t>(versions.all.size() + 1), .pruned_at = now()});
      }
      store::PackVersion& kept = versions.at(version.number) = version;
      kept.predecessor = version.based_on;
      return kept;
    };
    std::unordered_map<std::string, const Page*> active;
    for (const Page& page : pack_.pages) active[page.id] = &page;
    const auto add = [&](const fs::path& folder, bool is_archived) {
      const store::ReadBack other = store::read_back(folder);
      if (other.version.number == pack_.version.number) return;
      store::PackVersion& version = put(other.version);
      version.superseded_by = is_archived ? pack_.version.number : 0;
      version.superseded_at = is_archived ? other.updated_at : 0;
      for (const Page& page : other.pages) {
        const auto own = active.find(page.id);
        if (own == active.end()) continue;
        const bool is_same_scan = page.sha256.empty() || page.sha256 == own->second->sha256;
        change.inactive.emplace_back(
            version.number,
            versioned(page, is_same_scan ? own->second->leaf.scan.fingerprint : "", folder));
      }
    };
    for (const fs::path& folder : store::files::folders_in(context_->state.candidates(id_)))
      attempt([&] { add(folder, false); });
    for (const fs::path& folder : store::files::folders_in(context_->state.archive(id_)))
      attempt([&] { add(folder, true); });
    put(pack_.version).manifest_sha256.clear();
    versions.active = pack_.version.number;
  }

  [[nodiscard]] FactsTask facts_task() const {
    return context_->catalogue->read([&](const Snapshot& now) { return FactsTask::of(now, id_); });
  }

  [[nodiscard]] Page current(const Page& listed) const {
    return context_->catalogue->read(
        [&](const Snapshot& now) { return store::listed_page(now, listed.id); });
  }

  void decide(const Page& page, std::string_view subject, std::vector<store::Patch> patches) {
    if (patches.empty()) return;
    context_->catalogue->apply({store::Decide{
        id_, fmt::format("Page {}: {} are recovered from the pack", store::label_of(page), subject),
        std::move(patches)}});
  }

  const Context* context_;
  store::ReadBack pack_;
  std::string id_;
};

}  // namespace

std::vector<store::Problem> recover_pack(const Context& context, store::ReadBack pack,
                                         const ScanMatcher& scans,
                                         const store::Catalogue& surveyed) {
  PackRecovery recovery(context, std::move(pack));
  recovery.shelve(scans, surveyed);
  recovery.restore_files();
  recovery.restore_decisions();
  return recovery.problems;
}

}  // namespace platen::indexer
