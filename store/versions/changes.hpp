#pragma once

#include "store/database/editor.hpp"
#include "store/steps/records.hpp"
#include "store/versions/records.hpp"

namespace platen::store {

/// Ends a task of the step for text, unless the page has been given another meanwhile. With a
/// problem, the text is kept and the task counts as failed.
struct FinishText {
  TaskKey task;
  StoredText text;
  std::string problem;
  bool is_damage = false;
};

/// If the settings now ask for other text, a new version becomes active, whose pages are then read
/// again. What a person has chosen otherwise for the book stays so.
struct FollowRecipe {
  std::string book_id;
  TextRecipe recipe;
};

/// Makes an unfinished candidate, and gives it its number.
struct BeginVersion {
  std::string book_id;
  PackVersion version;
};

struct FillVersion {
  std::string book_id;
  std::uint32_t number = 0;
  std::vector<VersionedPage> pages;
  bool is_finished = false;
};

/// Its folder has been written.
struct SealVersion {
  std::string book_id;
  std::uint32_t number = 0;
  std::string manifest_sha256;
};

/// Its files must be in the book's pack. Pages that it lacks are queued.
struct ActivateVersion {
  std::string book_id;
  std::uint32_t number = 0;
  bool is_rollback = false;
};

struct PruneVersions {
  std::string book_id;
  std::vector<std::uint32_t> numbers;
};

/// The search index has the book as it was after so many switches.
struct NoteSearchable {
  std::string book_id;
  std::uint64_t switches = 0;
};

void carry_out(Editor& editor, const FinishText& change);
void carry_out(Editor& editor, const FollowRecipe& change);
void carry_out(Editor& editor, const BeginVersion& change);
void carry_out(Editor& editor, const FillVersion& change);
void carry_out(Editor& editor, const SealVersion& change);
void carry_out(Editor& editor, const ActivateVersion& change);
void carry_out(Editor& editor, const PruneVersions& change);
void carry_out(Editor& editor, const NoteSearchable& change);

}  // namespace platen::store
