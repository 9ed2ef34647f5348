#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "store/database/editor.hpp"
#include "store/illustrations/records.hpp"

namespace platen::store {

/// A page's illustrations as a change leaves them. `decide_outcome` works this out once, and
/// `carry_out` only stores it.
struct IllustrationOutcome {
  std::string page_id;     ///< Empty if the change has come too late to count.
  std::uint64_t seen = 0;  ///< The revision of the PageIllustrations that it was decided from.
  PageIllustrations records;
  std::uint64_t result = 0;
};

/// Ends a detection task, and records all that its model has found on the page.
struct FinishDetection {
  TaskKey task;
  std::string model;
  std::string detector;  ///< For the built-in model: its version.
  std::vector<Finding> findings;
  // The ink of every 10,000 pixels inside the margins, and the median grey of those pixels, from 0
  // to 255. Both are -1 if they were not measured.
  int ink = -1;
  int paper = -1;
  std::optional<IllustrationOutcome> outcome;
};

/// Records what a page's text says of its pictures. Ignored if the page has another text by now.
struct DescribeIllustrations {
  std::string page_id;
  std::string text_sha256;
  std::vector<Finding> findings;
  std::vector<std::pair<PageBox, std::string>> captions;
  std::optional<IllustrationOutcome> outcome;
};

/// Adds an illustration that a person has drawn. A box without a description joins the page's
/// record that lacks a box, if there is just one such record. The change's result is the
/// illustration's index in PageIllustrations::all.
struct AddIllustration {
  std::string page_id;
  Edits edits;  ///< Must have a box.
  std::optional<IllustrationOutcome> outcome;
};

/// A person's edit of an illustration. Fields that `edits` lacks stay as they are.
struct EditIllustration {
  std::string id;
  std::uint64_t revision = 0;  ///< The revision that the person has seen; 0 for any.
  Edits edits;
  std::optional<IllustrationOutcome> outcome;
};

struct DeleteIllustration {
  std::string id;
  std::uint64_t revision = 0;
  std::optional<IllustrationOutcome> outcome;
};

/// Adds a note or a link to an illustration. The change's result is the number of the remark.
struct AddRemark {
  std::string illustration_id;
  Remark remark;
  std::optional<IllustrationOutcome> outcome;
};

struct RemoveRemark {
  std::string illustration_id;
  std::uint32_t number = 0;
  bool is_link = false;
  std::optional<IllustrationOutcome> outcome;
};

/// Creates, changes or removes an IllustrationSet. Fields that are not given stay as they are.
struct EditSet {
  enum class Action { change = 0, create = 1, remove = 2 };

  std::string id;
  Action action = Action::change;
  std::uint64_t revision = 0;
  std::optional<std::string> name;
  std::optional<std::string> description;
  std::optional<std::vector<std::string>> items;
  std::string added;
  std::string removed;
};

IllustrationOutcome decide_outcome(const Editor& now, const FinishDetection& change);
IllustrationOutcome decide_outcome(const Editor& now, const DescribeIllustrations& change);
IllustrationOutcome decide_outcome(const Editor& now, const AddIllustration& change);
IllustrationOutcome decide_outcome(const Editor& now, const EditIllustration& change);
IllustrationOutcome decide_outcome(const Editor& now, const DeleteIllustration& change);
IllustrationOutcome decide_outcome(const Editor& now, const AddRemark& change);
IllustrationOutcome decide_outcome(const Editor& now, const RemoveRemark& change);

void carry_out(Editor& editor, const FinishDetection& change);
void carry_out(Editor& editor, const DescribeIllustrations& change);
void carry_out(Editor& editor, const AddIllustration& change);
void carry_out(Editor& editor, const EditIllustration& change);
void carry_out(Editor& editor, const DeleteIllustration& change);
void carry_out(Editor& editor, const AddRemark& change);
void carry_out(Editor& editor, const RemoveRemark& change);
void carry_out(Editor& editor, const EditSet& change);

}  // namespace platen::store
