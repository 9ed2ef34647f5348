#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "services/access/policy.hpp"
#include "services/context.hpp"
#include "store/books/tables.hpp"

// How a service gets the records that it works on: each function looks one up and asks the policy.
// All may wait for the disk, so call none while reading the catalogue. They throw Fault::not_found,
// Fault::gone for what has been withdrawn, and Fault::unauthorised.
namespace platen::services {

/// The restriction that holds for the book at this moment; null if it is open.
iiif::RestrictionPointer restriction_of(const Context& context, const store::Book& book);

/// The book with this id, or its successor.
store::Book permitted_book(const Context& context, const Principal& principal, Action action,
                           std::string_view id);
/// The page with this id, or its successor.
store::Page permitted_page(const Context& context, const Principal& principal, Action action,
                           std::string_view id);
/// Throws Fault::gone for a deleted illustration too.
store::PlacedIllustration permitted_illustration(const Context& context, const Principal& principal,
                                                 Action action, std::string_view id);
/// The set with only those illustrations that the principal may read.
store::IllustrationSet permitted_set(const Context& context, const Principal& principal,
                                     std::string_view id);

/// The pages of a book that `permitted_book` has given, in order. There is at least one.
std::vector<store::Page> pages_of(const Context& context, const store::Book& book);

/// Makes a list, count or search result without the books that it is given. Returns the ids of the
/// books whose content the result shows.
using ListMaker = std::function<std::vector<std::string>(const store::HiddenBooks&)>;
/// Runs `make` with the books that the principal may not read. It runs again if the result shows a
/// book that has just been closed, of which the catalogue does not know yet.
void list_permitted(const Context& context, const Principal& principal, const ListMaker& make);

/// What an id in a request stands for.
enum class IdKind {
  book,
  canvas,  ///< A page, a half of one, a filler before either, or an illustration.
  illustration,
};

/// The restriction of the book to which an id belongs, for a check ahead of the service. It does
/// not ask the policy, and is null for a set, whose items are filtered instead.
iiif::RestrictionPointer restriction_by_id(const Context& context, Action action, IdKind kind,
                                           const std::string& id);

}  // namespace platen::services
