// Services are called here without the server, whose guards would hide a check that one lacks.

#include <catch2/catch.hpp>

#include "services/backup/backup.hpp"
#include "services/books/purge.hpp"
#include "services/downloads/book_pdf.hpp"
#include "services/downloads/book_text.hpp"
#include "services/gallery/curating.hpp"
#include "services/gallery/preview_card.hpp"
#include "services/gallery/sets.hpp"
#include "services/jobs/jobs.hpp"
#include "services/packs/comparison.hpp"
#include "services/packs/packs.hpp"
#include "services/packs/segmenting.hpp"
#include "services/packs/versions.hpp"
#include "services/permitted.hpp"
#include "services/presentation/annotations.hpp"
#include "services/presentation/manifests.hpp"
#include "services/review/article_edits.hpp"
#include "services/review/book_review.hpp"
#include "services/review/decisions.hpp"
#include "services/review/lines.hpp"
#include "services/review/page_facts.hpp"
#include "services/search/book_search.hpp"
#include "services/workspace/workspace.hpp"
#include "store/review/tables.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"

namespace platen::services {
namespace {

/// A catalogue with a book that needs a login, which has one page with one illustration.
struct ClosedBook {
  ClosedBook() {
    std::filesystem::create_directories(folder / "library/book");
    Settings settings;
    settings.state.folder = folder / "state";
    workspace = std::make_unique<Workspace>(settings, folder / "library", Context::Mode::command);
    store::ShelveBooks::Shelved shelved{book, {.path = "book", .description = {.access = "login"}}};
    shelved.pages.emplace_back(page, store::Leaf{{.source = {"book/1.png"}, .size = {100, 100}}});
    context().catalogue->apply({store::ShelveBooks{{shelved}}});
    illustration =
        add_illustration(context(), {.role = Role::editor}, page, {PageBox{0.1, 0.1, 0.5, 0.5}})
            .found.illustration.id;
  }
  ClosedBook(const ClosedBook&) = delete;
  ClosedBook& operator=(const ClosedBook&) = delete;
  ~ClosedBook() {
    workspace.reset();
    std::filesystem::remove_all(folder);
  }

  [[nodiscard]] const Context& context() const { return workspace->context(); }

  std::filesystem::path folder =
      std::filesystem::temp_directory_path() / ("platen-" + random_hex(12));
  std::unique_ptr<Workspace> workspace;
  std::string book = "b000000000000001";
  std::string page = "p0000000000000000001";
  std::string illustration;
};

using ServiceCall = std::function<void(const Principal&)>;
#define SERVICE(function, ...) \
  {#function, [&](const Principal& principal) { function(context(), principal, __VA_ARGS__); }}

/// Whether the policy stops the call. It may still fail afterwards, since the page has no file.
bool is_stopped(const ServiceCall& call, Role role) {
  try {
    call({.role = role, .has_accepted_terms = true});
    return false;
  } catch (const Error& error) {
    return error.fault() == Fault::unauthorised;
  }
}

void check_least_role(Role least, const std::vector<std::pair<const char*, ServiceCall>>& calls) {
  for (const auto& [name, call] : calls) {
    INFO(name);
    CHECK(is_stopped(call, static_cast<Role>(static_cast<int>(least) - 1)));
    CHECK_FALSE(is_stopped(call, least));
  }
}

}  // namespace

TEST_CASE_METHOD(ClosedBook, "services give a closed book's content only to readers") {
  PdfCache pdfs(context().settings.server);
  constexpr auto lines = iiif::Granularity::line;
  check_least_role(Role::reader, {SERVICE(canvas_text, page),
                                  SERVICE(canvas_passages, page, lines),
                                  SERVICE(cited_passage, page, lines, "1"),
                                  SERVICE(canvas_by_id, illustration),
                                  SERVICE(cited_range, book, "1"),
                                  SERVICE(book_text, book),
                                  SERVICE(book_pdf, pdfs, book, false),
                                  SERVICE(list_lines, page),
                                  SERVICE(page_details, page),
                                  SERVICE(book_review, book),
                                  SERVICE(list_book_versions, book),
                                  SERVICE(list_decisions, book, {}),
                                  SERVICE(list_articles, book),
                                  SERVICE(article_details, book, "1"),
                                  SERVICE(search_book, book, {"word"}, {}),
                                  SERVICE(complete_words, book, "w", 1),
                                  SERVICE(list_page_illustrations, page),
                                  SERVICE(illustration_details, illustration),
                                  SERVICE(list_similar, illustration, 1),
                                  SERVICE(preview_card, illustration, {})});
}

TEST_CASE_METHOD(ClosedBook, "services take edits only from staff") {
  check_least_role(
      Role::editor,
      {SERVICE(correct_line, page, "1", {"text"}), SERVICE(edit_page, page, {"plate"}),
       SERVICE(start_article, book, {page}), SERVICE(edit_article, book, "1", {}),
       SERVICE(merge_article, book, "1", 0), SERVICE(undo_decision, book, 1, 0),
       SERVICE(sign_off, book, {}), SERVICE(add_illustration, page, {}),
       SERVICE(edit_illustration, illustration, {}), SERVICE(add_note, illustration, "note"),
       SERVICE(add_link, illustration, "label", "https://example.org/"),
       SERVICE(remove_note, illustration, 1), SERVICE(remove_link, illustration, 2),
       SERVICE(add_set, {"name"}), SERVICE(edit_set, "set-1", {}),
       SERVICE(add_to_set, "set-1", illustration), SERVICE(remove_from_set, "set-1", illustration),
       SERVICE(delete_set, "set-1", 0), SERVICE(delete_illustration, illustration, 0)});
}

TEST_CASE_METHOD(ClosedBook, "services leave jobs, packs and backups to administrators") {
  check_least_role(
      Role::administrator,
      {SERVICE(add_job, {"scan"}), SERVICE(detect_illustrations, {book}), SERVICE(cancel_job, 1),
       SERVICE(retry_job, 1), SERVICE(purge_book, book), SERVICE(purge_image, page),
       SERVICE(list_packs, {}), SERVICE(verify_packs, {}, [](const auto&, const auto&) {}),
       SERVICE(export_site, {book, folder / "site"}), SERVICE(stored_versions, book),
       SERVICE(activate_version, book, {}), SERVICE(roll_back_version, book),
       SERVICE(prune_versions, book, {}), SERVICE(compare_versions, book, {}, ""),
       SERVICE(line_images, page, {}), SERVICE(prepare_segmenting, book, {}),
       SERVICE(back_up, folder / "backup")});
}

TEST_CASE_METHOD(ClosedBook, "a list leaves out the books that the policy closes") {
  const auto hidden_from = [&](const Principal& principal) {
    store::HiddenBooks result;
    list_permitted(context(), principal, [&](const store::HiddenBooks& hidden) {
      result = hidden;
      return std::vector<std::string>{};
    });
    return result;
  };
  CHECK(hidden_from({.has_accepted_terms = true}) == store::HiddenBooks{book});
  CHECK(hidden_from({.role = Role::reader}).empty());
}

TEST_CASE_METHOD(ClosedBook, "a decision records the principal as its author") {
  edit_page(context(), {"Ada", Role::editor}, page, {"plate"});
  const auto decisions =
      context().read([&](const store::Snapshot& now) { return store::decisions_of(now, book, 9); });
  REQUIRE(decisions.size() == 1);
  CHECK(decisions.front().author == "Ada");
}

}  // namespace platen::services
