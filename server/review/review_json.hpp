#pragma once

#include "server/schema/fields.hpp"
#include "server/schema/inputs.hpp"
#include "services/review/book_review.hpp"
#include "services/review/decisions.hpp"
#include "services/review/lines.hpp"
#include "services/review/page_facts.hpp"

// The review of a book and of its pages, as the API takes and gives it.
namespace platen::server {

struct AwaitingList {
  std::vector<services::AwaitingBook> books;
  std::string next;
};

struct VersionList {
  std::vector<services::VersionSummary> versions;
};

struct DecisionList {
  std::vector<services::LogEntry> decisions;
  std::string next;
};

void describe(Fields& out, const AwaitingList& list);
void describe(Fields& out, const services::AwaitingBook& book);
void describe(Fields& out, const services::BookReview& review);
void describe(Fields& out, const services::ReviewedPage& reviewed);
void describe(Fields& out, const VersionList& list);
void describe(Fields& out, const services::VersionSummary& summary);
void describe(Fields& out, const DecisionList& list);
void describe(Fields& out, const services::LogEntry& entry);
void describe(Fields& out, const services::PageDetails& details);
void describe(Fields& out, const store::PageFacts& proposed);
void describe(Fields& out, const services::PageLines& page);
void describe(Fields& out, const services::TextLine& line);

void describe(Inputs& in, services::SignOff& decision);
void describe(Inputs& in, services::PageEdit& edit);
void describe(Inputs& in, services::LineCorrection& correction);

}  // namespace platen::server
