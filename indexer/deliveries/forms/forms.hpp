#pragma once

#include <vector>

#include "indexer/deliveries/files/delivery_context.hpp"
#include "indexer/deliveries/files/folder_roles.hpp"

// A page may be kept in several forms: a master, an access copy, a thumbnail, a PDF.
namespace platen::indexer {

/// By the file's name and that of its folder.
Grade grade_of_file(const LibraryFile& file);
/// The lower, the likelier a file of this format holds a master.
int rank_of_format(std::string_view path);

/// Makes the file one of the page's forms.
void add_form(DeliveredPage& page, TreeFile& file);

/// Groups images by their names, and makes one page of those that also show the same. The pages are
/// in the natural order of their names. Where it is in doubt, it keeps both and adds a remark. A
/// PDF among the files becomes a form, or else stays free.
std::vector<DeliveredPage> pages_among(DeliveryContext& context, const TreeFiles& files,
                                       std::vector<store::Problem>& remarks);

/// Makes each file of one folder and format a form of the page that it is named after, if it shows
/// the same. Otherwise it stays free, with a remark.
void adopt_copies(DeliveryContext& context,
                  const std::vector<std::pair<DeliveredPage*, TreeFile*>>& copies,
                  std::vector<store::Problem>& remarks);

/// Makes a PDF's pages forms of the book's, if it has as many. Unless a METS has declared it the
/// whole book, some must look alike too.
void adopt_whole_pdf(DeliveryContext& context, DeliveredBook& book, TreeFile& pdf,
                     bool is_declared);

}  // namespace platen::indexer
