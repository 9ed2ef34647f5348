#pragma once

#include <functional>
#include <string>

#include "indexer/audit/audit.hpp"
#include "services/access/principal.hpp"

namespace platen::services {

using CheckedBook = indexer::AuditedBook;
using CheckRest = indexer::AuditRest;

/// Says what Platen would make of a library, book by book. It needs no state folder, and leaves no
/// file behind. With `compares_checksums` it reads every file for which a bag or METS states one.
CheckRest check_library(const Settings& settings, const Principal& principal,
                        const std::string& library, bool compares_checksums,
                        const std::function<void(const CheckedBook&)>& visit);

}  // namespace platen::services
