#pragma once

#include <string_view>
#include <vector>

#include "store/illustrations/changes.hpp"

// How findings become records, and which record a finding belongs to. These are pure functions.
namespace platen::store {

/// It has the page's next index.
Illustration& add_record(PageIllustrations& records, std::string_view page_id, Moment time);

/// Works out `shown`.
void settle(Illustration& record);

struct Detection {
  std::string_view page_id;
  std::string_view finder;  ///< The model.
  Moment time;
};

/// Replaces what this finder had found before. All of the findings have boxes.
void merge_findings(PageIllustrations& records, const Detection& detection,
                    const std::vector<Finding>& findings);

void merge_text(PageIllustrations& records, std::string_view page_id,
                const DescribeIllustrations& text, Moment time);

/// Moves all records to those of the page's successor, where they take the place of their doubles.
void hand_over(PageIllustrations& from, PageIllustrations& to);

}  // namespace platen::store
