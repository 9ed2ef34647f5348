#include "store/catalogue/catalogue.hpp"

#include "store/catalogue/editor.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::store {

Catalogue::Catalogue(const std::filesystem::path& folder, std::size_t first_map_size)
    : environment_(folder, first_map_size) {
  lmdb::Transaction::write(environment_, [&](lmdb::Transaction& transaction) {
    const auto table = [&](const char* name) { return transaction.open_table(name); };
    const lmdb::Table meta = table("meta");
    const std::string own = std::to_string(format_version);
    const auto format = transaction.get(meta, "format");
    if (format && format != own) {
      fail(Fault::system,
           "the catalogue in {} has format {}, which is newer than this release's {}: upgrade "
           "Platen, or choose another state folder",
           folder.string(), printable(*format), own);
    }
    if (!format) transaction.put(meta, "format", own);
    tables_ = {meta,
               table("books"),
               table("shelf"),
               table("tallies"),
               table("seals"),
               table("unsealed"),
               table("pages"),
               table("page_order"),
               table("withdrawn"),
               table("sources"),
               table("fingerprints"),
               table("jobs"),
               table("job_statuses"),
               table("queue"),
               table("open_jobs"),
               table("scan_queue"),
               table("tasks"),
               table("parked"),
               table("illustrations"),
               table("gallery"),
               table("book_pictures"),
               table("sets"),
               table("versions"),
               table("version_pages"),
               table("contents"),
               table("unsegmented"),
               table("decisions"),
               table("restricted")};
  });
}

std::uint64_t Catalogue::apply(const Change& change) {
  std::uint64_t outcome = 0;
  lmdb::Transaction::write(environment_, [&](lmdb::Transaction& transaction) {
    Editor editor(transaction, tables_, change.time);
    std::visit([&](const auto& what) { carry_out(editor, what); }, change.what);
    outcome = editor.outcome();
  });
  return outcome;
}

}  // namespace platen::store
