#pragma once

#include <string_view>
#include <vector>

#include "store/illustrations/changes.hpp"

// How findings become records, and which record a finding belongs to. These are pure functions.
namespace platen::store {

/// Appends an empty record, whose id has the page's next index.
Illustration& add_record(PageIllustrations& records, std::string_view page_id, Moment time);

/// Works out `shown` from the record's findings and edits, and raises the revision if it changes.
void settle(Illustration& record);

/// Who has looked for pictures on which page, and when.
struct Detection {
  std::string_view page_id;
  std::string_view finder;  ///< The model's name.
  Moment time;
};

/// Replaces what this finder had found on the page before. Every finding must have a box.
void merge_findings(PageIllustrations& records, const Detection& detection,
                    const std::vector<Finding>& findings);

/// Makes a finding that covers the whole page the page's one illustration. Those that people have
/// worked on stay beside it, and the others are no longer listed.
void merge_whole_page(PageIllustrations& records, const Detection& detection, const Finding& whole);

void merge_text(PageIllustrations& records, std::string_view page_id,
                const DescribeIllustrations& text, Moment time);

/// Moves all of a page's records to the page that replaces it. There they take the place of records
/// of the same pictures.
void hand_over(PageIllustrations& from, PageIllustrations& to);

}  // namespace platen::store
