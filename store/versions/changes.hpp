#pragma once

#include "store/database/editor.hpp"
#include "store/steps/records.hpp"
#include "store/versions/records.hpp"

namespace platen::store {

/// Ends a text task and stores its text, unless the page has been given another task meanwhile. If
/// `problem` is set, the text is stored but the task counts as failed.
struct FinishText {
  TaskKey task;
  StoredText text;
  std::string problem;
  bool is_damage = false;
};

/// Tells a book which text the settings now ask for. If that differs from before, a new version
/// becomes active, and its pages are read again. Sources or a language that a person has chosen for
/// the book stay as they are.
struct FollowRecipe {
  std::string book_id;
  TextRecipe recipe;
};

/// Adds an unfinished version. The change's result is the version's number.
struct BeginVersion {
  std::string book_id;
  PackVersion version;
};

/// Adds pages to an unfinished version. With `is_finished`, the version becomes a candidate.
struct FillVersion {
  std::string book_id;
  std::uint32_t number = 0;
  std::vector<VersionedPage> pages;
  bool is_finished = false;
};

/// Records that a version's own folder and manifest have been written.
struct SealVersion {
  std::string book_id;
  std::uint32_t number = 0;
  std::string manifest_sha256;
};

/// Makes a version the active one. Its files must be in the book's pack already. Pages whose text
/// it lacks are queued.
struct ActivateVersion {
  std::string book_id;
  std::uint32_t number = 0;
  bool is_rollback = false;
};

struct PruneVersions {
  std::string book_id;
  std::vector<std::uint32_t> numbers;
};

/// Records that the search index has followed a book's switch of versions. `switches` is
/// CatalogueState::switches as the index saw it; the change is ignored if that has grown since.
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
