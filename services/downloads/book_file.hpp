#pragma once

#include <memory>
#include <string>

#include "support/io/spool.hpp"

namespace platen::services {

/// A whole book as one file, for one download.
struct BookFile {
  std::shared_ptr<const ByteSource> bytes;  ///< For one thread at a time.
  std::shared_ptr<const Spool> spool;       ///< Holds those of the bytes that no pack has.
  std::string tag;                          ///< Differs whenever the bytes do.
  std::string book_id;
  std::string title;
};

}  // namespace platen::services
