// platen-pdf: prints what imaging/pdf/document.hpp holds, for a file. It is a process of its own
// so that a damaged PDF can be given limits of time and memory.

#include <iostream>

#include <qpdf/QPDF.hh>
#include <qpdf/QPDFExc.hh>

#include "imaging/pdf/inspector/page_facts.hpp"
#include "support/error.hpp"
#include "support/text/percent.hpp"

namespace platen::imaging::pdf {
namespace {

/// One word, even if the text is empty.
std::string word_of(const std::string& text) {
  return '=' + percent_encode(text);
}

std::string information(QPDF& file, const std::string& key) {
  QPDFObjectHandle table = file.getTrailer().getKey("/Info");
  return table.isDictionary() && table.getKey(key).isString() ? table.getKey(key).getUTF8Value()
                                                              : "";
}

void print_document(const char* path) {
  QPDF file;
  file.setSuppressWarnings(true);
  file.processFile(path);
  std::cout << word_of(information(file, "/Title")) << ' ' << word_of(information(file, "/Author"))
            << '\n';
  for (const Page& page : describe_pages(file)) {
    std::cout << fmt::format("{} {} {} {} {} {:d} {} {} {} {}\n", page.size.width, page.size.height,
                             page.width_points, page.height_points, page.quarter_turns,
                             page.is_gray, page.scan_offset, page.scan_size, page.fingerprint,
                             word_of(page.label));
  }
}

}  // namespace
}  // namespace platen::imaging::pdf

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "platen-pdf is started by platen, and has no use alone.\n";
    return 2;
  }
  try {
    platen::imaging::pdf::print_document(argv[1]);
    return 0;
  } catch (const QPDFExc& error) {
    if (error.getErrorCode() == qpdf_e_password) {
      std::cerr << "the PDF is protected by a password\n";
    } else {
      std::cerr << "the PDF is damaged or incomplete (" << error.getMessageDetail() << ")\n";
    }
  } catch (const std::exception& error) {
    std::cerr << "the PDF is damaged or incomplete (" << error.what() << ")\n";
  }
  return 1;
}
