#include "services/downloads/book_text.hpp"

#include "services/permitted.hpp"
#include "services/published/page.hpp"
#include "support/hash.hpp"

namespace platen::services {

BookFile book_text(const Context& context, const Principal& principal, std::string_view book_id) {
  const store::Book book = permitted_book(context, principal, Action::read, book_id);
  const auto text = std::make_shared<Spool>(Spool::in(context.state.scratch()));
  for (const store::Page& page : pages_of(context, book)) {
    Lane::give_way();
    text->append(published_text(context, page).plain() + "\f");
  }
  return {text, text, sha256_hex(*text).substr(0, 32), book.id, book.source.description.title};
}

}  // namespace platen::services
