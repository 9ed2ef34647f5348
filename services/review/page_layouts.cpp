#include "services/review/page_layouts.hpp"

#include <algorithm>

#include "indexer/articles/running_heads.hpp"
#include "services/published/page.hpp"
#include "store/pages/tables.hpp"
#include "support/concurrency/lane.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::services {

indexer::PageLayout unmarked_layout_of(const Context& context, const store::Page& page) {
  Lane::checkpoint();
  auto pictures =
      context.read([&](const store::Snapshot& now) { return store::pictures_on(now, page); });
  return indexer::PageLayout::of(store::PackPage::of(page, std::move(pictures)),
                                 published_text(context, page));
}

std::vector<indexer::PageLayout> layouts_of(const Context& context,
                                            const std::vector<store::Page>& pages,
                                            std::size_t first, std::size_t last) {
  constexpr std::size_t reach = indexer::running_head_reach;
  const std::size_t before = std::min(first, reach);
  std::vector<indexer::PageLayout> layouts;
  for (std::size_t i = first - before; i < pages.size() && i <= last + reach; ++i)
    layouts.push_back(unmarked_layout_of(context, pages[i]));
  indexer::mark_heads(layouts);
  layouts.erase(layouts.begin(), layouts.begin() + static_cast<std::ptrdiff_t>(before));
  layouts.resize(last - first + 1);
  return layouts;
}

indexer::PageLayout layout_of(const Context& context, const store::Page& page) {
  const std::size_t before = std::min<std::size_t>(page.index, indexer::running_head_reach);
  std::vector<store::Page> around = context.read([&](const store::Snapshot& now) {
    return store::pages_of(now, page.book_id, before + 1 + indexer::running_head_reach,
                           static_cast<std::uint32_t>(page.index - before));
  });
  if (before >= around.size() || around[before].id != page.id)
    fail(Fault::busy, "The book has just changed.");
  around[before] = page;  // Its corrections must be those that the caller has.
  return std::move(layouts_of(context, around, before, before).front());
}

int line_named(const indexer::PageLayout& layout, std::string_view name) {
  const auto line = std::ranges::find(layout.lines, name, &indexer::LayoutLine::name);
  if (line == layout.lines.end())
    fail(Fault::not_found, "The page {} has no line \"{}\"; its text may have changed.",
         layout.page.id, printable(name));
  return static_cast<int>(line - layout.lines.begin());
}

std::string one_line(std::string_view text) {
  std::string line;
  while (!(text = trim(text)).empty()) {
    const std::string_view word = text.substr(0, text.find_first_of(" \t\r\n"));
    line.append(line.empty() ? "" : " ").append(word);
    text.remove_prefix(word.size());
  }
  return line;
}

}  // namespace platen::services
