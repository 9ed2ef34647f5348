#include "services/access/policy.hpp"

#include <catch2/catch.hpp>

#include "support/error.hpp"

namespace platen::services {
namespace {

struct PolicyRow {
  const char* who;
  Principal principal;
  /// For an open book, one with terms and one with a login: the initials of the allowed actions.
  std::array<std::string_view, 3> allowed;
};

std::array<iiif::RestrictionPointer, 3> three_restrictions() {
  const auto closed = [](iiif::Access access) {
    return std::make_shared<const iiif::Restriction>(iiif::Restriction{access});
  };
  return {nullptr, closed(iiif::Access::clickthrough), closed(iiif::Access::login)};
}

bool is_refused(const Principal& principal, Action action,
                const iiif::RestrictionPointer& restriction) {
  try {
    require(principal, action, restriction);
    return false;
  } catch (const Error& error) {
    return error.fault() == Fault::unauthorised;
  }
}

}  // namespace

TEST_CASE("the policy allows each kind of principal exactly its actions") {
  const std::vector<PolicyRow> rows{
      {"a visitor", {}, {"dr", "d", "d"}},
      {"a visitor who has accepted the terms", {.has_accepted_terms = true}, {"dr", "dr", "d"}},
      {"a visitor who only claims a name and a group",
       {"operator", Role::visitor, {"staff"}, "127.0.0.1"},
       {"dr", "d", "d"}},
      {"a reader", {.role = Role::reader}, {"dr", "d", "dr"}},
      {"a reader who has accepted the terms",
       {.role = Role::reader, .has_accepted_terms = true},
       {"dr", "dr", "dr"}},
      {"an editor", {.role = Role::editor}, {"dre", "dre", "dre"}},
      {"an administrator", {.role = Role::administrator}, {"drea", "drea", "drea"}},
      {"the command line", Principal::of_command_line(), {"drea", "drea", "drea"}}};
  const auto restrictions = three_restrictions();
  for (const PolicyRow& row : rows) {
    for (std::size_t column = 0; column < restrictions.size(); ++column) {
      INFO(row.who << ", in column " << column);
      std::string allowed;
      for (const auto& [action, initial] : {std::pair{Action::describe, 'd'},
                                            {Action::read, 'r'},
                                            {Action::edit, 'e'},
                                            {Action::administer, 'a'}}) {
        const bool is_allowed = may(row.principal, action, restrictions.at(column));
        if (is_allowed) allowed += initial;
        CHECK(is_refused(row.principal, action, restrictions.at(column)) != is_allowed);
      }
      CHECK(allowed == row.allowed.at(column));
    }
  }
}

TEST_CASE("a refusal says what the principal lacks") {
  const auto restrictions = three_restrictions();
  CHECK_THROWS_WITH(require({}, Action::read, restrictions[1]), Catch::Contains("terms of use"));
  CHECK_THROWS_WITH(require({}, Action::read, restrictions[2]), Catch::Contains("logged in"));
  CHECK_THROWS_WITH(require({}, Action::edit), Catch::Contains("staff"));
  CHECK_THROWS_WITH(require({}, Action::administer), Catch::Contains("administrator"));
}

}  // namespace platen::services
