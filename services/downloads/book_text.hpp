#pragma once

#include "services/context.hpp"
#include "services/downloads/book_file.hpp"

namespace platen::services {

/// A book's plain text, with a form feed after each page, as pdftotext writes it.
BookFile book_text(const Context& context, const Principal& principal, std::string_view book_id);

}  // namespace platen::services
