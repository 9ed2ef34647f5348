#include "cli/ocr.hpp"

#include <iostream>

#include <fmt/format.h>

#include "cli/progress.hpp"

namespace platen::cli {

bool recognise_corpus(const OcrOptions& options) {
  const Settings settings = start_with_settings(options.common);
  ProgressDisplay display("Reading manifests");
  const auto tally =
      services::recognise_corpus(settings, user(), options.request, display.of("Text"));
  display.clear();
  std::cout << fmt::format(
      "Read {} of {} in {}; {} done before, {} failed, {} with warnings. The text is in {}.\n",
      counted(tally.done, "page"), counted(tally.manifests, "manifest"), display.elapsed(),
      tally.earlier, tally.failed, tally.warned, options.request.out);
  if (tally.is_cut_short) std::cout << "It stopped at --max-pages; the same command goes on.\n";
  if (tally.problem_count == 0) return true;
  std::cout << counted(tally.problem_count, "problem") << "; the same command tries them again:\n";
  print_problems(tally.problems);
  if (const auto rest = tally.problem_count - std::ssize(tally.problems); rest > 0)
    std::cout << "  and " << rest << " more\n";
  return false;
}

}  // namespace platen::cli
