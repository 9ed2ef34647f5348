#pragma once

#include "store/catalogue/illustration_records.hpp"

// The kinds of Change that concern illustrations.
namespace platen::store {

/// Ends a task with all that its model has found on the page.
struct FinishDetection {
  TaskKey task;
  std::string model;
  std::string detector;  ///< For the built-in model: its version.
  std::vector<Finding> findings;
  // As in Pictures.
  int ink = -1;
  int paper = -1;
};

/// What a page's text says of its pictures. Ignored if the page has another text by now.
struct DescribeIllustrations {
  std::string page_id;
  std::string text_sha256;
  std::vector<Finding> findings;
  std::vector<std::pair<PageBox, std::string>> captions;
};

/// A box without a description joins the page's one record that lacks a box, if there is just one.
/// Makes the illustration's place in PageIllustrations.
struct AddIllustration {
  std::string page_id;
  Edits edits;  ///< With a box.
};

/// Fields that `edits` lacks stay as they are.
struct EditIllustration {
  std::string id;
  std::uint64_t revision = 0;  ///< The one that the editor has seen; 0 for any.
  Edits edits;
};

struct DeleteIllustration {
  std::string id;
  std::uint64_t revision = 0;
};

/// Makes the number of the remark.
struct AddRemark {
  std::string illustration_id;
  Remark remark;
};

struct RemoveRemark {
  std::string illustration_id;
  std::uint32_t number = 0;
  bool is_link = false;
};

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

}  // namespace platen::store
