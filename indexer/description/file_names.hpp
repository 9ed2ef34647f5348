#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

// What the name of a library's file says about it, before the file is opened.
namespace platen::indexer {

/// How names are compared: in lower case, and with their accents in one form.
std::string name_key(std::string_view name);
/// The `name_key` of a file's name without its extension. The path may come from Windows.
std::string stem_key(std::string_view path);

/// What a TOML file is looked up by: its name in lower case, without .toml or .toml.txt. Nothing
/// for any other file.
std::optional<std::string> toml_key_of(std::string_view file_name);

/// True also without an image's extension, since some scanners write "page" or "scan.001".
bool may_be_image(std::string_view name);
bool is_named_as_pdf(std::string_view path);
/// Whether it is named as an image, a ZIP or a PDF.
bool may_hold_pages(std::string_view path);
/// `may_be_image` or `may_hold_pages`.
bool may_be_or_hold_pages(std::string_view path);
/// True for any file that is not known to be something else. Its content decides later.
bool may_hold_text(std::string_view path);

/// Whether a folder is named as a year, month or day, such as "1914", "08" or "1914-08".
bool is_named_by_date(std::string_view path);

/// Such as mets.xml, herbal-METS.xml, or the meta.xml of Goobi and Kitodo.
bool is_named_as_mets(std::string_view path);
/// Whether it is a spreadsheet of this name, such as metadata.xlsx for "metadata".
bool is_sheet_named(std::string_view path, std::string_view stem);
/// The extensions of spreadsheets, the preferred first.
inline constexpr auto sheet_extensions = std::to_array<std::string_view>({"csv", "tsv", "xlsx"});
/// The folder whose contents a metadata.csv describes: its own, or the one above metadata/.
std::string_view scope_of_sheet(std::string_view path);

/// Any of these shows that a folder's data/ is the payload of a bag.
inline constexpr auto bag_markers =
    std::to_array<std::string_view>({"bagit.txt", "bag-info.txt", "manifest-md5.txt",
                                     "manifest-sha256.txt", "manifest-sha512.txt"});

/// Whether books in sub-folders depend on this file, as on a metadata.csv. TOML files are not
/// meant.
bool bears_on_folders_below(std::string_view name);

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
