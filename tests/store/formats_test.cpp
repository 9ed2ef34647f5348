// What is stored does not change by accident.

#include <cstdlib>
#include <map>

#include <catch2/catch.hpp>

#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/catalogue/catalogue.hpp"
#include "store/catalogue/fields.hpp"
#include "store/catalogue/tables.hpp"
#include "store/contents/tables.hpp"
#include "store/encoding/packing.hpp"
#include "store/illustrations/tables.hpp"
#include "store/jobs/tables.hpp"
#include "store/migrations/migrate.hpp"
#include "store/pages/tables.hpp"
#include "store/review/tables.hpp"
#include "store/versions/tables.hpp"
#include "support/io/atomic_file.hpp"
#include "tests/store/temporary_folder.hpp"

namespace platen::store {
namespace {

const std::filesystem::path released_folder = PLATEN_TESTS_FOLDER "/store/released";

/// Writes a line for each stored field, with its kind of value and without any C++ name. A record
/// that has been described is then referred to by where it first appeared.
class Schema {
 public:
  template <class Value>
  void add(const std::string& path) {
    using packing::is_a;
    if constexpr (std::is_same_v<Value, bool>) {
      line(path, "boolean");
    } else if constexpr (std::is_integral_v<Value> || std::is_enum_v<Value>) {
      line(path, "integer");
    } else if constexpr (std::is_same_v<Value, double>) {
      line(path, "float");
    } else if constexpr (packing::Bytes<Value>) {
      line(path, "bytes");
    } else if constexpr (is_a<Value, std::optional>) {
      add<typename Value::value_type>(path + '?');
    } else if constexpr (is_a<Value, std::pair>) {
      add<typename Value::first_type>(path + ".0");
      add<typename Value::second_type>(path + ".1");
    } else if constexpr (is_a<Value, std::variant>) {
      add_kinds(path, Value{});
    } else if constexpr (requires(Value value) { value.begin(); }) {
      add<typename Value::value_type>(path + "[]");
    } else {
      add_record<Value>(path);
    }
  }

  void line(const std::string& path, const std::string& kind) { text += path + ": " + kind + '\n'; }

  std::string text;

 private:
  template <class... Kinds>
  void add_kinds(const std::string& path, const std::variant<Kinds...>& /*any*/) {
    int place = 0;
    (add<Kinds>(fmt::format("{}<{}>", path, place++)), ...);
  }

  template <class Record>
  void add_record(const std::string& path) {
    const auto [known, is_new] = first_paths_.emplace(typeid(Record).name(), path);
    line(path, is_new ? "record" : "as " + known->second);
    if (!is_new) return;
    const Record record{};
    each_field(record,
               [&]<class Field>(const char* name, const Field&) { add<Field>(path + '.' + name); });
  }

  std::map<std::string, std::string> first_paths_;
};

/// Every record by a name of its own, encoded anew so that missing fields have their defaults.
std::map<std::string, std::string> records_in(const Snapshot& now) {
  std::map<std::string, std::string> all{{"state", encode(catalogue_state_of(now))},
                                         {"tally", encode(tally_of(now, library_tally))}};
  for (const auto& ids : {shelved_book_ids(now), withdrawn_book_ids(now)}) {
    for (const std::string& id : ids) {
      all["book " + id] = encode(find_book(now, id).value_or(Book{}));
      all["tally " + id] = encode(tally_of(now, id));
      all["seal " + id] = encode(seal_of(now, id).value_or(Seal{}));
      all["contents " + id] = encode(contents_of(now, id));
      all["versions " + id] = encode(versions_of(now, id));
      for (const Decision& decision : decisions_of(now, id, SIZE_MAX))
        all["decisions " + id] += encode(decision);
      for (const auto& pages : {pages_of(now, id), withdrawn_pages_of(now, id)}) {
        for (Page page : pages) {
          page.access_when_withdrawn.clear();  // No change depends on it when it is carried out.
          all["page " + page.id] = encode(page);
          all["illustrations " + page.id] = encode(illustrations_of(now, page.id));
        }
      }
    }
  }
  each_job(now, [&](const Job& job) {
    return all.emplace(fmt::format("job {}", job.id), encode(job)).second;
  });
  for (const Table* table : all_tables()) {
    for (const std::string& key : now.keys(*table)) all[std::string("keys ") + table->name] += key;
  }
  return all;
}

}  // namespace

TEST_CASE("the stored tables and fields are those that the format has pinned") {
  Schema schema;
  for (const Table* table : all_tables())
    schema.line(std::string("table ") + table->name, table->holds ? "records" : "index");
  schema.add<Book>("book");
  schema.add<CatalogueState>("state");
  schema.add<Tally>("tally");
  schema.add<Seal>("seal");
  schema.add<Collection>("collection");
  schema.add<Page>("page");
  schema.add<Job>("job");
  schema.add<Task>("task");
  schema.add<StepResult>("step_result");
  schema.add<PackVersions>("versions");
  schema.add<VersionedPage>("version_page");
  schema.add<PageIllustrations>("illustrations");
  schema.add<IllustrationSet>("set");
  schema.add<Contents>("contents");
  schema.add<Decision>("decision");
  schema.add<Membership>("membership");
  schema.add<ChangeResult>("receipt");
  schema.add<Change>("change");
  const auto pinned = released_folder / fmt::format("catalogue-format-{}.txt", catalogue_format);
  if (!std::filesystem::exists(pinned)) {
    write_atomically(pinned, schema.text);
    FAIL("The new format has been written to " << pinned << ": read it, and commit it.");
  }
  INFO("Raise catalogue_format and add an upgrade, or an older release would erase what is new.");
  const std::string text = read_file(pinned);
  const auto expected = split(text, '\n');
  const auto found = split(schema.text, '\n');
  for (std::size_t i = 0; i < std::min(found.size(), expected.size()); ++i)
    REQUIRE(found[i] == expected[i]);
  CHECK(found.size() == expected.size());
}

TEST_CASE("the first release's changes give the same catalogue as they gave that release") {
  const Folder folder;
  make_folders(folder.path);
  const std::string unpack =
      fmt::format("tar -xf '{}' -C '{}'", (released_folder / "0.1.0-stream.tar.xz").string(),
                  folder.path.string());
  REQUIRE(std::system(unpack.c_str()) == 0);  // NOLINT(bugprone-command-processor)
  migrate_copy(folder.path / "catalog");
  const Catalogue upgraded(folder.path / "catalog");
  upgraded.check();

  Catalogue replayed(folder.path / "replayed");
  replayed.set_cluster(upgraded.membership().cluster);
  REQUIRE(upgraded.membership().position > 50);
  for (std::uint64_t number = 1; number <= upgraded.membership().position; ++number) {
    const std::string bytes = read_file(folder.path / "changes" / std::to_string(number));
    auto change = decode<Change>(bytes, UnknownFields::refuse);
    change.format = 1;
    replayed.apply_in_turn(number, "", change);
  }
  const auto expected = upgraded.read(records_in);
  auto found = replayed.read(records_in);
  CHECK(found.size() == expected.size());
  for (const auto& [name, record] : expected) {
    INFO(name);
    CHECK(found[name] == record);
  }
}

TEST_CASE("a stored record with a field of a later release is refused, and so never rewritten") {
  const Folder folder;
  Catalogue(folder.path).check();
  {
    lmdb::Environment environment(folder.path, 1 << 20);
    lmdb::Transaction::write(environment, [](lmdb::Transaction& transaction) {
      transaction.put(transaction.open_table("pages"), "p",
                      with_checksum("p", "\x81\xa5later\xc3"));
    });
  }
  Catalogue catalogue(folder.path);
  CHECK_THROWS_WITH(catalogue.apply({DropTiles{{"p"}}}), Catch::Contains("\"later\""));
}

}  // namespace platen::store
