#include "imaging/pdf/document.hpp"

#include <sstream>

#include "support/error.hpp"
#include "support/process/child_process.hpp"
#include "support/process/tool.hpp"
#include "support/text/percent.hpp"
#include "support/text/strings.hpp"

namespace platen::imaging::pdf {
namespace {

constexpr ToolLimits inspector_limits{.processor_seconds = 300,
                                      .memory_bytes = std::uint64_t{2} << 30};

std::string read_text(std::istream& fields) {
  std::string word;
  fields >> word;
  return word.empty() ? "" : percent_decode(word.substr(1)).value_or("");
}

}  // namespace

bool is_pdf(const ByteSource& source) {
  return contains(source.read_at_most(0, 1024), "%PDF-");
}

Document inspect(const StampedSource& file) {
  if (!is_pdf(file)) fail(Fault::damaged_file, "the file is not a PDF");
  std::stringstream fields;
  const ToolOutcome outcome =
      run_tool(program_folder() / "platen-pdf", {tool_input}, file, inspector_limits,
               [&](std::string_view bytes) { fields << bytes; });
  if (!outcome.failure.empty()) {
    if (!outcome.complaint.empty()) throw Error(Fault::damaged_file, outcome.complaint);
    fail(outcome.fault(), "the reader of the PDF has stopped ({})", outcome.failure);
  }
  Document document{read_text(fields), read_text(fields)};
  for (Page page; fields >> page.size.width; ++page.number) {
    fields >> page.size.height >> page.width_points >> page.height_points >> page.quarter_turns >>
        page.is_gray >> page.scan_offset >> page.scan_size >> page.fingerprint;
    page.label = read_text(fields);
    document.pages.push_back(page);
  }
  return document;
}

}  // namespace platen::imaging::pdf
