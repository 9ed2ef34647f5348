#include "services/collections/member_order.hpp"

#include <algorithm>

#include <catch2/catch.hpp>

#include "support/text/natural_order.hpp"
#include "support/text/strings.hpp"

namespace platen::services {
namespace {

std::string paths_in(const std::vector<SortableMember>& members) {
  std::string paths;
  for (const SortableMember& member : members) paths += (paths.empty() ? "" : "|") + member.path;
  return paths;
}

SortableMember with_volume(const char* path, const char* volume, const char* order = "") {
  return SortableMember::of(
      path, store::Description::of({{"volume", {}, {{"", volume}}, {{"order", order}}}}));
}

}  // namespace

TEST_CASE("Roman numerals are told from words and letters") {
  const auto [in_order, is_one_work] = GENERATE(table<const char*, bool>({
      {"I|II|V|IX", true},
      {"i|ii|v|ix|x", true},
      {"Band IV|Band V|Band IX", true},
      {"Tome V - Oiseaux|Tome IX - Poissons", true},
      {"Flora_vol.1|Flora_vol.II|Flora_vol.3|Flora_vol.IX", true},
      {"v. 1|v. 2|v. 10", true},
      {"Vol XLIX|Vol L|Vol XC|Vol C", true},
      {"Vol I part V|Vol I part IX|Vol V part I", true},
      {"I|II|V|IX|Index", false},
      {"Henry V|Henry VIII|Henry IX", false},
      {"Birds vol 1|Fish vol 2", false},
      {"A|B|C|D", false},
      {"C|D|I|L|V|X", false},
      {"Part C|Part I|Part L", false},
      {"CD|CV|XL", false},
      {"Civil|Li|Mix|Vi|Xi", false},
      {"1|2|10", false},
      {"book1|book2", false},
      {"Band II", false},
  }));
  std::vector<SortableMember> members;
  for (const std::string_view path : split(in_order, '|')) members.push_back({std::string(path)});
  std::ranges::sort(members, natural_less, &SortableMember::path);
  INFO(in_order);
  CHECK(put_in_order(members) == is_one_work);
  CHECK(paths_in(members) == in_order);
}

TEST_CASE("volumes sort by their field") {
  std::vector members{with_volume("a", "Band IX"), with_volume("b", "Supplement", "10"),
                      with_volume("c", "v. 2")};
  CHECK(put_in_order(members));
  CHECK(paths_in(members) == "c|a|b");

  std::vector two_works{with_volume("a1", "1"), with_volume("a2", "2"), with_volume("b1", "1")};
  CHECK_FALSE(put_in_order(two_works));
  CHECK(paths_in(two_works) == "a1|a2|b1");
}

TEST_CASE("issues sort by date and edition") {
  const auto issue = [](const char* path, const char* date, const char* edition) {
    return SortableMember::of(path, store::Description::of({{"date", {}, {}, {{"edtf", date}}},
                                                            {"edition", {}, {{"", edition}}}}));
  };
  std::vector members{issue("a", "1914-08-02", "1"), issue("b", "1914-08-01", "10"),
                      issue("c", "1914-08-01", "2"), issue("index", "", "")};
  CHECK_FALSE(put_in_order(members));
  CHECK(paths_in(members) == "c|b|a|index");

  std::vector books{issue("a", "1900", ""), issue("b", "1800", "")};
  put_in_order(books);
  CHECK(paths_in(books) == "a|b");
}

}  // namespace platen::services
