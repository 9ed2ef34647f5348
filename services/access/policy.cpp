#include "services/access/policy.hpp"

#include "support/error.hpp"

namespace platen::services {
namespace {

bool satisfies(const Principal& principal, iiif::Access access) {
  switch (access) {
    case iiif::Access::open: return true;
    case iiif::Access::clickthrough: return principal.has_accepted_terms;
    case iiif::Access::login: return principal.role >= Role::reader;
  }
  return false;
}

}  // namespace

bool may(const Principal& principal, Action action, const iiif::RestrictionPointer& restriction) {
  const bool is_staff = principal.role >= Role::editor;
  switch (action) {
    case Action::describe: return true;
    case Action::read: return !restriction || is_staff || satisfies(principal, restriction->access);
    case Action::edit: return is_staff;
    case Action::administer: return principal.role == Role::administrator;
  }
  return false;
}

void require(const Principal& principal, Action action,
             const iiif::RestrictionPointer& restriction) {
  if (may(principal, action, restriction)) return;
  if (action == Action::read) fail(Fault::unauthorised, "{}.", who_may_read(*restriction));
  fail(Fault::unauthorised, "Only {} may do this.",
       action == Action::edit ? "staff" : "an administrator");
}

std::string who_may_read(const iiif::Restriction& restriction) {
  return fmt::format(
      "This book is shown only to readers who have {}",
      restriction.access == iiif::Access::login ? "logged in" : "accepted the terms of use");
}

}  // namespace platen::services
