// A batch of the National Digital Newspaper Program keeps an issue in LCCN/REEL/YYYYMMDDEE.

#include <algorithm>

#include "indexer/deliveries/layouts/layouts.hpp"
#include "indexer/description/fields.hpp"
#include "store/library/names.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

/// A Library of Congress Control Number, such as sn83045462.
bool is_lccn(std::string_view name) {
  const std::size_t letters = name.find_first_not_of("abcdefghijklmnopqrstuvwxyz");
  if (letters > 3) return false;
  const std::string_view digits = name.substr(letters);
  return (digits.size() == 8 || digits.size() == 10) && std::ranges::all_of(digits, is_digit);
}

/// The folder that holds the batch, so that all batches beside it share their newspapers.
std::string_view above_batch(const FileTree& files, std::string_view title_folder) {
  const std::string_view holder = store::folder_of(title_folder);
  const std::string_view batch =
      store::name_of(holder) == "data" ? store::folder_of(holder) : holder;
  const bool is_batch = batch != holder || files.named(batch, "batch.xml") != nullptr ||
                        to_lower(store::name_of(batch)).starts_with("batch");
  return is_batch ? store::folder_of(batch) : holder;
}

}  // namespace

void recognise_newspaper_issues(const DeliveryContext& context, Findings& found) {
  constexpr std::size_t issue_name_length = 10;
  for (DeliveredBook& book : found.books) {
    const std::string_view name = store::name_of(book.path);
    if (name.size() != issue_name_length || !std::ranges::all_of(name, is_digit) ||
        fields_of_dated_name(name).empty())
      continue;
    std::string_view title_folder = store::folder_of(store::folder_of(book.path));
    if (!is_lccn(store::name_of(title_folder))) title_folder = store::folder_of(book.path);
    const std::string lccn(store::name_of(title_folder));
    if (!is_lccn(lccn)) continue;

    add_layout(book, "NDNP");
    book.part = DeliveredBook::Part::issue;
    Series series = book.series.value_or(Series{});
    series.path = store::join_path(above_batch(context.files, title_folder), lccn);
    series.folder = title_folder;
    add_missing(series.fields,
                with_origin({text_field(store::field::identifier, lccn)}, "the folder's name"));
    book.series = std::move(series);
  }
}

}  // namespace platen::indexer
