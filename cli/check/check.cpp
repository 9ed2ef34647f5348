#include "cli/check/check.hpp"

#include "cli/check/report.hpp"
#include "support/log.hpp"

namespace platen::cli {

std::string name_of_field(const store::DescriptionField& field) {
  return field.name.empty() && !field.label.empty() ? field.label.front().text : field.name;
}

iiif::Texts values_of_field(const store::DescriptionField& field) {
  if (field.name != store::field::nav_place) return field.values;
  return {{"", fmt::format("{}, {}", field.detail("latitude"), field.detail("longitude"))}};
}

bool check(const CheckOptions& options) {
  const Settings settings = start_with_settings(options.common);
  if (settings.log.level != "debug") log::set_level("error");
  const auto report = options.as_json ? json_report() : text_report(options.compares_checksums);
  CheckTotals totals;
  const services::CheckRest rest =
      services::check_library(settings, user(), options.library, options.compares_checksums,
                              [&](const services::CheckedBook& book) {
                                ++totals.books;
                                totals.pages += std::ssize(book.reading.leaves);
                                totals.problems += std::ssize(book.reading.source.problems);
                                totals.remarks += std::ssize(book.remarks);
                                report->add(book);
                              });
  totals.problems += std::ssize(rest.problems);
  report->end(rest, totals);
  return totals.problems == 0;
}

}  // namespace platen::cli
