#pragma once

namespace platen::store {

/// The format of the catalogue, and of the changes that a cluster's nodes send one another. It is
/// raised, with an upgrade in store/migrations/, whenever a table, a field or a kind of change is
/// added, or a change is carried out differently.
constexpr int catalogue_format = 2;

}  // namespace platen::store
