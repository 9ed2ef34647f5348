#pragma once

#include <array>
#include <string_view>

// What the name of a library's file says about it, before the file is opened.
namespace platen::indexer {

/// True also without an image's extension, since some scanners write "page" or "scan.001".
bool may_be_image(std::string_view name);

/// The endings of the files that the Internet Archive makes from an item's page images.
inline constexpr auto derived_endings = std::to_array<std::string_view>(
    {"_raw_jp2.zip", "_orig_jp2.zip", "_raw_jpg.zip", "_tif.zip", "_jpg.zip", "_images.zip",
     "_flippy.zip", "_daisy.zip", "_bw.pdf", "_text.pdf", "_encrypted.pdf", ".pdf",
     "_itemimage.jpg", "_itemimage.png"});

/// The Internet Archive names an item's page images ITEM_jp2.zip, which unpacks to ITEM_jp2. This
/// gives ITEM.
std::string_view item_name(std::string_view stem);
/// ITEM for a name with one of the `derived_endings`, such as ITEM_text.pdf; otherwise empty.
std::string_view item_of_derived(std::string_view name);
/// Whether the Internet Archive gives every item a derived file of this name, in lower case.
bool is_of_any_item(std::string_view name);

}  // namespace platen::indexer
