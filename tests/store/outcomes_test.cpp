// Judgement is made once, before a change is sent, and every node stores what came of it.

#include <thread>

#include <catch2/catch.hpp>

#include "store/catalogue/catalogue.hpp"
#include "store/illustrations/tables.hpp"
#include "store/jobs/tables.hpp"
#include "store/pages/tables.hpp"
#include "store/review/tables.hpp"
#include "tests/store/temporary_folder.hpp"

namespace platen::store {
namespace {

/// A cluster of one node, in which another node's change can come first.
class OneNode final : public Sequencer {
 public:
  OneNode() {
    catalogue.set_cluster("c");
    catalogue.write_through(this);
    catalogue.apply({shelving("book", "old")});
  }

  static ShelveBooks shelving(const std::string& book, const std::string& page) {
    return {{{book, {.path = book}, {{page, Leaf{{.source = {page}, .fingerprint = page}}}}}}};
  }

  void prepare_to_submit() override {}
  std::shared_ptr<void> lock_pack(const std::string& /*book_id*/) override { return nullptr; }
  std::uint64_t submit(const Change& change) override {
    if (const auto rival = std::exchange(comes_first, std::nullopt))
      std::jthread([&] { rival->format == 1 ? submit(*rival) : catalogue.apply(*rival); }).join();
    stream.push_back(decode<Change>(encode(change)));
    stream.back().format = change.format;
    catalogue.apply_in_turn(stream.size(), "", stream.back());
    const ChangeResult receipt = catalogue.receipt(stream.size()).value_or(ChangeResult{});
    if (receipt.refusal) throw Error(*receipt.refusal, receipt.cause);
    return receipt.outcome;
  }

  [[nodiscard]] std::vector<Illustration> illustrations(const char* page = "old") const {
    return catalogue.read([&](const Snapshot& now) { return illustrations_of(now, page).all; });
  }

  Folder folder;
  Catalogue catalogue{folder.path};
  std::vector<Change> stream;
  std::optional<Change> comes_first;
};

Change drawing(const std::string& author) {
  return {.what = AddIllustration{"old", {.description = author, .box = PageBox{0, 0, 0.5, 0.5}}},
          .author = author};
}

}  // namespace

TEST_CASE("a node stores the outcome that it is sent, and does not judge for itself") {
  OneNode node;
  AddIllustration change{"old", {.box = PageBox{0, 0, 0.5, 0.5}}};
  change.outcome =
      IllustrationOutcome{"old", 0, {{Illustration{.id = "as another release has it"}}}};
  node.submit({change});
  REQUIRE(node.illustrations().size() == 1);
  CHECK(node.illustrations()[0].id == "as another release has it");
}

TEST_CASE("an outcome that another change has overtaken is decided again") {
  OneNode node;
  node.comes_first = drawing("first");
  CHECK(node.catalogue.apply(drawing("second")) == 1);
  REQUIRE(node.illustrations().size() == 2);
  CHECK(node.illustrations()[0].edited_by == "first");
  CHECK(node.illustrations()[1].edited_by == "second");
}

TEST_CASE("a decision made while a page is being replaced goes to its successor") {
  OneNode node;
  ShelveBooks converted = OneNode::shelving("book", "new");
  converted.successors = {{"old", "new"}};
  node.comes_first = Change{
      .what =
          Decide{"book", "Numbered", {PagePatch{"old", {PageField::number}, {.number = "vii"}}}},
      .author = "editor"};
  node.catalogue.apply({converted});
  node.catalogue.read([](const Snapshot& now) {
    CHECK(listed_page(now, "old").id == "new");
    CHECK(listed_page(now, "old").number() == "vii");
    CHECK(decisions_of(now, "book", 1).at(0).author == "editor");
  });
}

TEST_CASE("a worker's findings wait until a node has decided where they belong") {
  OneNode node;
  const std::uint64_t job = node.catalogue.apply({QueuePages{"book", {}, illustrations_step}});
  const auto tasks_left = [&] {
    return node.catalogue.read(
        [&](const Snapshot& now) { return find_job(now, job).value_or(Job{}).left(); });
  };
  const Finding found{.model = "builtin", .box = {0, 0, 0.5, 0.5}};
  node.submit({FinishDetection{{job, 0}, "builtin", "1", {found}}});
  node.submit({DeleteIllustration{"none"}});
  CHECK(node.illustrations().empty());
  CHECK(tasks_left() == 1);

  node.catalogue.decide_pending_changes();
  CHECK(node.illustrations().size() == 1);
  CHECK(tasks_left() == 0);
  const std::size_t sent = node.stream.size();
  node.catalogue.decide_pending_changes();
  CHECK(node.stream.size() == sent);
}

TEST_CASE("an older worker's late findings are not lost under a person's edit") {
  OneNode node;
  const std::uint64_t job = node.catalogue.apply({QueuePages{"book", {}, illustrations_step}});
  const Finding found{.model = "builtin", .box = {0.6, 0.6, 0.3, 0.3}};
  node.comes_first =
      Change{.what = FinishDetection{{job, 0}, "builtin", "1", {found}}, .format = 1};
  node.catalogue.apply(drawing("editor"));
  CHECK(node.illustrations().size() == 2);
}

}  // namespace platen::store
