// An OCR file of any format: its pages can be stored, read back and searched.

#include "indexer/text/formats/formats.hpp"
#include "store/search/indexed_page.hpp"
#include "support/io/spool.hpp"
#include "tests/fuzz/target.hpp"

void platen::fuzz::try_input(std::string_view input) {
  const Spool source = Spool::holding(std::string(input));
  const std::string_view format = indexer::text_format_of(source, "page.txt");
  if (format.empty()) return;
  indexer::read_pages(source, format, [](indexer::ImportedPage page) {
    if (page.text.size.area() == 0)
      page.text.size = {2000 * indexer::subunits, 3000 * indexer::subunits};
    page.text.scale_to({2000, 3000});
    const iiif::PageText stored = iiif::page_text_from_json(iiif::to_json(page.text));
    require(stored.lines().size() == page.text.lines().size());
    std::ignore = store::IndexedPage::of(stored).hits_for(store::Query("her*"));
    return true;
  });
}
