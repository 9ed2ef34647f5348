#pragma once

#include "store/encoding/fields.hpp"
#include "store/illustrations/changes.hpp"
#include "store/steps/fields.hpp"

namespace platen::store {

void each_field(Is<Finding> auto& record, const auto& visit) {
  visit("origin", record.origin);
  visit("model", record.model);
  visit("box", record.box);
  visit("description", record.description);
  visit("type", record.type);
  visit("confidence", record.confidence);
  visit("quality", record.quality);
  visit("rationale", record.rationale);
  visit("look", record.descriptor);
}

void each_field(Is<Edits> auto& record, const auto& visit) {
  visit("description", record.description);
  visit("type", record.type);
  visit("box", record.box);
  visit("look", record.descriptor);
  visit("quality", record.quality);
  visit("rationale", record.rationale);
  visit("featured", record.featured);
}

void each_field(Is<FormerEdits> auto& record, const auto& visit) {
  visit("replaced_at", record.replaced_at);
  visit("edits", record.edits);
  visit("author", record.author);
}

void each_field(Is<Remark> auto& record, const auto& visit) {
  visit("number", record.number);
  visit("text", record.text);
  visit("uri", record.uri);
  visit("created_at", record.created_at);
  visit("author", record.author);
}

void each_field(Is<Illustration> auto& record, const auto& visit) {
  visit("id", record.id);
  visit("shown", record.shown);
  visit("findings", record.findings);
  visit("caption", record.caption);
  visit("edits", record.edits);
  visit("history", record.history);
  visit("remarks", record.remarks);
  visit("last_remark", record.last_remark);
  visit("revision", record.revision);
  visit("detected_at", record.detected_at);
  visit("deleted_at", record.deleted_at);
  visit("has_recovered_box", record.has_recovered_box);
  visit("edited_by", record.edited_by);
}

void each_field(Is<PageIllustrations> auto& record, const auto& visit) {
  visit("all", record.all);
  visit("next_index", record.next_index);
  visit("models", record.models);
  visit("revision", record.revision);
}

void each_field(Is<IllustrationSet> auto& record, const auto& visit) {
  visit("id", record.id);
  visit("name", record.name);
  visit("description", record.description);
  visit("items", record.items);
  visit("revision", record.revision);
  visit("deleted_at", record.deleted_at);
  visit("edited_by", record.edited_by);
}

void each_field(Is<IllustrationOutcome> auto& record, const auto& visit) {
  visit("page_id", record.page_id);
  visit("seen", record.seen);
  visit("records", record.records);
  visit("result", record.result);
}

void each_field(Is<FinishDetection> auto& record, const auto& visit) {
  visit("task", record.task);
  visit("model", record.model);
  visit("detector", record.detector);
  visit("findings", record.findings);
  visit("ink", record.ink);
  visit("paper", record.paper);
  visit("outcome", record.outcome);
}

void each_field(Is<DescribeIllustrations> auto& record, const auto& visit) {
  visit("page_id", record.page_id);
  visit("text_sha256", record.text_sha256);
  visit("findings", record.findings);
  visit("captions", record.captions);
  visit("outcome", record.outcome);
}

void each_field(Is<AddIllustration> auto& record, const auto& visit) {
  visit("page_id", record.page_id);
  visit("edits", record.edits);
  visit("outcome", record.outcome);
}

void each_field(Is<EditIllustration> auto& record, const auto& visit) {
  visit("id", record.id);
  visit("revision", record.revision);
  visit("edits", record.edits);
  visit("outcome", record.outcome);
}

void each_field(Is<DeleteIllustration> auto& record, const auto& visit) {
  visit("id", record.id);
  visit("revision", record.revision);
  visit("outcome", record.outcome);
}

void each_field(Is<AddRemark> auto& record, const auto& visit) {
  visit("illustration_id", record.illustration_id);
  visit("remark", record.remark);
  visit("outcome", record.outcome);
}

void each_field(Is<RemoveRemark> auto& record, const auto& visit) {
  visit("illustration_id", record.illustration_id);
  visit("number", record.number);
  visit("is_link", record.is_link);
  visit("outcome", record.outcome);
}

void each_field(Is<EditSet> auto& record, const auto& visit) {
  visit("id", record.id);
  visit("action", record.action);
  visit("revision", record.revision);
  visit("name", record.name);
  visit("description", record.description);
  visit("items", record.items);
  visit("added", record.added);
  visit("removed", record.removed);
}

}  // namespace platen::store
