// A route's guard refuses before its service runs, so only a direct call shows that the service
// asks the policy itself.

#include <functional>
#include <map>

#include <catch2/catch.hpp>

#include "services/books/books.hpp"
#include "services/books/purge.hpp"
#include "services/gallery/curating.hpp"
#include "services/gallery/preview_card.hpp"
#include "services/gallery/sets.hpp"
#include "services/jobs/jobs.hpp"
#include "services/review/article_edits.hpp"
#include "services/review/book_review.hpp"
#include "services/review/decisions.hpp"
#include "services/review/lines.hpp"
#include "services/review/page_facts.hpp"
#include "services/search/book_search.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"

namespace platen::services {
namespace {

using Calls = std::map<std::string, std::function<void(const Principal&)>>;

/// A state with the book "b", which needs a login, its page "p" and an illustration.
class ClosedBook {
 public:
  ClosedBook() {
    store::ShelveBooks::Shelved book{"b", {.path = "b", .description = {.access = "login"}}};
    book.pages.emplace_back(
        "p", store::Leaf{{.source = {"b/1.jpg"}, .fingerprint = "1", .size = {100, 100}}});
    catalogue_.apply({store::ShelveBooks{{book}}});
    catalogue_.apply({store::AddIllustration{"p", {.box = PageBox{0, 0, 0.5, 0.5}}}});
  }
  ClosedBook(const ClosedBook&) = delete;
  ClosedBook& operator=(const ClosedBook&) = delete;
  ~ClosedBook() {
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
  }

  [[nodiscard]] const Context& context() const { return context_; }

 private:
  std::filesystem::path folder_ =
      std::filesystem::temp_directory_path() / ("platen-" + random_hex(12));
  store::StateFolder state_{folder_};
  store::Catalogue catalogue_{folder_};
  store::SearchIndex search_{catalogue_, state_};
  Context context_{{{}, nullptr, &catalogue_, &search_, state_}, Context::Mode::command};
};

void check_all_refuse(const Calls& calls, Role role) {
  for (const auto& [name, call] : calls) {
    INFO(name);
    std::optional<Fault> fault;
    try {
      call({.role = role});
    } catch (const Error& error) {
      fault = error.fault();
    }
    CHECK(fault == Fault::unauthorised);
  }
}

}  // namespace

TEST_CASE("no service shows a closed book to a visitor") {
  const ClosedBook state;
  const Context& c = state.context();
  using Who = const Principal&;
  check_all_refuse({{"review", [&](Who who) { book_review(c, who, "b"); }},
                    {"versions", [&](Who who) { list_book_versions(c, who, "b"); }},
                    {"log", [&](Who who) { list_decisions(c, who, "b", {}); }},
                    {"articles", [&](Who who) { list_articles(c, who, "b"); }},
                    {"article", [&](Who who) { article_details(c, who, "b", "b-1"); }},
                    {"page", [&](Who who) { page_details(c, who, "p"); }},
                    {"lines", [&](Who who) { list_lines(c, who, "p"); }},
                    {"illustration", [&](Who who) { illustration_details(c, who, "p:0"); }},
                    {"on page", [&](Who who) { list_page_illustrations(c, who, "p"); }},
                    {"similar", [&](Who who) { list_similar(c, who, "p:0", 1); }},
                    {"card", [&](Who who) { preview_card(c, who, "p:0", {}); }},
                    {"search", [&](Who who) { search_book(c, who, "b", {}, {}); }},
                    {"complete", [&](Who who) { complete_words(c, who, "b", "a", 1); }}},
                   Role::visitor);
  CHECK_FALSE(book_details(c, {}, "b").may_read);
  CHECK(list_gallery(c, {}, {}).total == 0);
  CHECK(list_illustration_types(c, {}).empty());
  CHECK(list_gallery(c, {.role = Role::reader}, {}).total == 1);
}

TEST_CASE("no service lets a reader edit, or an editor run jobs") {
  const ClosedBook state;
  const Context& c = state.context();
  using Who = const Principal&;
  check_all_refuse({{"sign off", [&](Who who) { sign_off(c, who, "b", {true}); }},
                    {"undo", [&](Who who) { undo_decision(c, who, "b", 1, 0); }},
                    {"start", [&](Who who) { start_article(c, who, "b", {"p"}); }},
                    {"edit article", [&](Who who) { edit_article(c, who, "b", "b-1", {}); }},
                    {"merge", [&](Who who) { merge_article(c, who, "b", "b-1", 0); }},
                    {"edit page", [&](Who who) { edit_page(c, who, "p", {}); }},
                    {"correct", [&](Who who) { correct_line(c, who, "p", "1", {}); }},
                    {"draw", [&](Who who) { add_illustration(c, who, "p", {}); }},
                    {"edit picture", [&](Who who) { edit_illustration(c, who, "p:0", {}); }},
                    {"delete", [&](Who who) { delete_illustration(c, who, "p:0", 0); }},
                    {"note", [&](Who who) { add_note(c, who, "p:0", "a"); }},
                    {"link", [&](Who who) { add_link(c, who, "p:0", "a", "http://a"); }},
                    {"remove note", [&](Who who) { remove_note(c, who, "p:0", 1); }},
                    {"remove link", [&](Who who) { remove_link(c, who, "p:0", 1); }},
                    {"add set", [&](Who who) { add_set(c, who, {"a"}); }},
                    {"edit set", [&](Who who) { edit_set(c, who, "s", {}); }},
                    {"delete set", [&](Who who) { delete_set(c, who, "s", 0); }},
                    {"add to set", [&](Who who) { add_to_set(c, who, "s", "p:0"); }},
                    {"take out", [&](Who who) { remove_from_set(c, who, "s", "p:0"); }}},
                   Role::reader);
  check_all_refuse({{"job", [&](Who who) { add_job(c, who, {"scan"}); }},
                    {"detect", [&](Who who) { detect_illustrations(c, who, {"b"}); }},
                    {"cancel", [&](Who who) { cancel_job(c, who, 1); }},
                    {"retry", [&](Who who) { retry_job(c, who, 1); }},
                    {"purge book", [&](Who who) { purge_book(c, who, "b"); }},
                    {"purge image", [&](Who who) { purge_image(c, who, "p"); }}},
                   Role::editor);
}

TEST_CASE("a decision has its principal's name as its author") {
  const ClosedBook state;
  const Principal editor{"Ann", Role::editor};
  edit_page(state.context(), editor, "p", {.needs_transcription = true});
  CHECK(list_decisions(state.context(), editor, "b", {}).items.at(0).author == "Ann");
  CHECK(undo_decision(state.context(), {"Bob", Role::editor}, "b", 1, 0).author == "Bob");
}

}  // namespace platen::services
