#pragma once

#include "iiif/auth/restriction.hpp"
#include "services/access/principal.hpp"

// Who may do what. Every rule of access is here, and nothing here reads a file or the catalogue.
namespace platen::services {

enum class Action {
  describe,    ///< See that it exists, with its description and its list of pages.
  read,        ///< See its pixels and its text, and all that is made from them.
  edit,        ///< Review it, correct it and curate its illustrations.
  administer,  ///< Run jobs, manage packs, and see what concerns only the server.
};

/// Whether `principal` may do this with a collection, book or page that has this restriction. A
/// null restriction stands for what is open, and for the library as a whole.
[[nodiscard]] bool may(const Principal& principal, Action action,
                       const iiif::RestrictionPointer& restriction = nullptr);

/// Throws Fault::unauthorised, saying what is lacking, unless `may` allows it.
void require(const Principal& principal, Action action,
             const iiif::RestrictionPointer& restriction = nullptr);

/// Says who may read a restricted book: a sentence without its full stop.
[[nodiscard]] std::string who_may_read(const iiif::Restriction& restriction);

}  // namespace platen::services
