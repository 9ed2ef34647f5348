#pragma once

#include "store/pages/fields.hpp"
#include "store/versions/changes.hpp"

namespace platen::store {

void each_field(Is<TextRecipe> auto& record, const auto& visit) {
  visit("sources", record.sources);
  visit("language", record.language);
}

void each_field(Is<PackVersion> auto& record, const auto& visit) {
  visit("number", record.number);
  visit("based_on", record.based_on);
  visit("text", record.text);
  visit("images", record.images);
  visit("made_by", record.made_by);
  visit("description", record.description);
  visit("created_at", record.created_at);
  visit("is_finished", record.is_finished);
  visit("manifest_sha256", record.manifest_sha256);
  visit("predecessor", record.predecessor);
  visit("superseded_by", record.superseded_by);
  visit("superseded_at", record.superseded_at);
  visit("pruned_at", record.pruned_at);
  visit("is_for_changed_files", record.is_for_changed_files);
}

void each_field(Is<PackVersions> auto& record, const auto& visit) {
  visit("all", record.all);
  visit("active", record.active);
  visit("followed", record.followed);
}

void each_field(Is<VersionedPage> auto& record, const auto& visit) {
  visit("page_id", record.page_id);
  visit("fingerprint", record.fingerprint);
  visit("text", record.text);
  visit("image", record.image);
}

void each_field(Is<FinishText> auto& record, const auto& visit) {
  visit("task", record.task);
  visit("text", record.text);
  visit("problem", record.problem);
  visit("is_damage", record.is_damage);
}

void each_field(Is<FollowRecipe> auto& record, const auto& visit) {
  visit("book_id", record.book_id);
  visit("recipe", record.recipe);
}

void each_field(Is<BeginVersion> auto& record, const auto& visit) {
  visit("book_id", record.book_id);
  visit("version", record.version);
}

void each_field(Is<FillVersion> auto& record, const auto& visit) {
  visit("book_id", record.book_id);
  visit("number", record.number);
  visit("pages", record.pages);
  visit("is_finished", record.is_finished);
}

void each_field(Is<SealVersion> auto& record, const auto& visit) {
  visit("book_id", record.book_id);
  visit("number", record.number);
  visit("manifest_sha256", record.manifest_sha256);
}

void each_field(Is<ActivateVersion> auto& record, const auto& visit) {
  visit("book_id", record.book_id);
  visit("number", record.number);
  visit("is_rollback", record.is_rollback);
}

void each_field(Is<PruneVersions> auto& record, const auto& visit) {
  visit("book_id", record.book_id);
  visit("numbers", record.numbers);
}

void each_field(Is<NoteSearchable> auto& record, const auto& visit) {
  visit("book_id", record.book_id);
  visit("switches", record.switches);
}

}  // namespace platen::store
