#pragma once

#include <string_view>

#include "services/context.hpp"

// The look-ups that the services for packs share. A book's name is its id, or its path.
namespace platen::services {

/// Also one that has been withdrawn. Throws Fault::not_found.
store::Book book_named(const store::Snapshot& catalogue, std::string_view name);

/// One that has pages, for a principal who may administer it. Throws as `permitted_book`.
store::Book administered_book(const Context& context, const Principal& principal,
                              std::string_view name);

/// Writes the pack's manifest if it is out of date, and returns the book's versions after that.
store::PackVersions sealed_versions(const Context& context, const std::string& book_id);

/// Throws Fault::damaged_file unless the folder has the manifest that is recorded for this version.
void require_recorded_manifest(const Context& context, const std::string& book_id,
                               std::uint32_t version, const std::filesystem::path& folder);

/// The number of the newest candidate; 0 if there is none.
std::uint32_t latest_candidate(const store::PackVersions& versions);

}  // namespace platen::services
