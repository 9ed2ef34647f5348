#pragma once

#include <memory>
#include <string>

#include "services/indexing/library_check.hpp"

namespace platen::cli {

struct CheckTotals {
  std::int64_t books = 0;
  std::int64_t pages = 0;
  std::int64_t problems = 0;
  std::int64_t remarks = 0;
};

/// Prints what `platen check` finds as it goes, since a library may have any number of books.
class CheckReport {
 public:
  virtual ~CheckReport() = default;
  virtual void add(const services::CheckedBook& book) = 0;
  virtual void end(const services::CheckRest& rest, const CheckTotals& totals) = 0;
};

std::unique_ptr<CheckReport> text_report(bool with_checksums);
std::unique_ptr<CheckReport> json_report();

/// The name under which a report shows a field: its key in book.toml, or its own label.
std::string name_of_field(const store::DescriptionField& field);
/// Its values, or the place that it gives.
iiif::Texts values_of_field(const store::DescriptionField& field);

}  // namespace platen::cli
