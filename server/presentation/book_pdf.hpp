#pragma once

#include <memory>

#include "server/presentation/holdings.hpp"

namespace platen::server {

/// The book's pages as JPEGs under invisible text. Stored JPEGs are not copied, but read from their
/// packs as the result is read, by one thread at a time.
std::shared_ptr<const ByteSource> book_pdf(const Holdings& holdings, const store::Book& book);

}  // namespace platen::server
