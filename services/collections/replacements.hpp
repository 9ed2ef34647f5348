#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "services/collections/lookups.hpp"
#include "services/context.hpp"

// Where an old id leads when a book has become a collection, or a collection a book.
namespace platen::services {

/// The collection into whose books this book, or its successor, has been divided.
std::optional<store::Collection> collection_in_place_of(const Context& context,
                                                        const Principal& principal,
                                                        std::string_view book_id);

/// The id of the canvas on which an article of a divided book started; nothing if the book never
/// had the article. Throws as `permitted_page`, for a reader.
std::optional<std::string> canvas_in_place_of(const Context& context, const Principal& principal,
                                              std::string_view book_id, std::int64_t article);

/// The id of the book that a collection without books has become, or has become a part of.
std::optional<std::string> book_in_place_of(const Context& context, const Principal& principal,
                                            const std::string& collection_name);

}  // namespace platen::services
