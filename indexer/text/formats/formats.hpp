#pragma once

#include <string_view>

#include "indexer/text/formats/page_builder.hpp"

// Each reader gives `take` one page after another, and throws Fault::damaged_file, naming the line.
namespace platen::indexer {

/// "alto", "page", "hocr", "djvu" or "plain"; empty for a file that holds no page's text. The
/// content decides, but a file without markup is taken for text only if its name says so.
std::string_view text_format_of(const ByteSource& source, std::string_view name);

void read_pages(const ByteSource& source, std::string_view format, const TakePage& take);

void read_alto(const ByteSource& source, const TakePage& take);
void read_page_xml(const ByteSource& source, const TakePage& take);
void read_hocr(const ByteSource& source, const TakePage& take);
void read_djvu(const ByteSource& source, const TakePage& take);
/// What `pdftotext -bbox-layout` writes.
void read_poppler_layout(const ByteSource& source, const TakePage& take);

}  // namespace platen::indexer
