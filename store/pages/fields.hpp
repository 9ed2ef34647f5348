#pragma once

#include "store/pages/records.hpp"
#include "store/steps/fields.hpp"

namespace platen::store {

void each_field(Is<PageSource> auto& record, const auto& visit) {
  visit("file", record.file);
  visit("member", record.member);
  visit("number", record.number);
}

void each_field(Is<Scan> auto& record, const auto& visit) {
  visit("source", record.source);
  visit("stamp", record.stamp);
  visit("fingerprint", record.fingerprint);
  visit("size", record.size);
  visit("has_colour", record.has_colour);
  visit("has_alpha", record.has_alpha);
  visit("rotation", record.rotation);
  visit("is_mirrored", record.is_mirrored);
  visit("dpi", record.dpi);
}

void each_field(Is<TextSource> auto& record, const auto& visit) {
  visit("source", record.source);
  visit("stamp", record.stamp);
  visit("place", record.place);
  visit("page_count", record.page_count);
  visit("scan_place", record.scan_place);
  visit("scan_count", record.scan_count);
}

void each_field(Is<Form> auto& record, const auto& visit) {
  visit("source", record.source);
  visit("stamp", record.stamp);
}

void each_field(Is<Leaf> auto& record, const auto& visit) {
  visit("scan", record.scan);
  visit("label", record.label);
  visit("type", record.type);
  visit("dpi", record.dpi);
  visit("texts", record.texts);
  visit("forms", record.forms);
  visit("hand", record.hand);
}

void each_field(Is<TileRecipe> auto& record, const auto& visit) {
  visit("tile_size", record.tile_size);
  visit("jpeg_quality", record.jpeg_quality);
}

void each_field(Is<StoredTiles> auto& record, const auto& visit) {
  visit("path", record.path);
  visit("sha256", record.sha256);
  visit("bytes", record.bytes);
  visit("changed_ns", record.changed_ns);
  visit("source_sha256", record.source_sha256);
  visit("source_number", record.source_number);
  visit("recipe", record.recipe);
}

void each_field(Is<StoredFile> auto& record, const auto& visit) {
  visit("path", record.path);
  visit("sha256", record.sha256);
  visit("bytes", record.bytes);
}

void each_field(Is<StoredText> auto& record, const auto& visit) {
  visit("source", record.source);
  visit("confidence", record.confidence);
  visit("words", record.words);
  visit("characters", record.characters);
  visit("pictures", record.pictures);
  visit("excerpt", record.excerpt);
  visit("file", record.file);
  visit("original", record.original);
  visit("available", record.available);
  visit("recipe", record.recipe);
  visit("made_from", record.made_from);
}

void each_field(Is<Pictures> auto& record, const auto& visit) {
  visit("count", record.count);
  visit("detector", record.detector);
  visit("described_from", record.described_from);
  visit("ink", record.ink);
  visit("paper", record.paper);
}

void each_field(Is<ImageRecipe> auto& record, const auto& visit) {
  visit("quality", record.quality);
  visit("dpi", record.dpi);
  visit("rotation", record.rotation);
  visit("deskews", record.deskews);
  visit("binarises", record.binarises);
  visit("is_read", record.is_read);
}

void each_field(Is<PageImage> auto& record, const auto& visit) {
  visit("sha256", record.sha256);
  visit("bytes", record.bytes);
  visit("source_sha256", record.source_sha256);
  visit("fingerprint", record.fingerprint);
  visit("recipe", record.recipe);
  visit("size", record.size);
  visit("dpi", record.dpi);
  visit("skew", record.skew);
  visit("from_page", record.from_page);
}

void each_field(Is<PageFacts> auto& record, const auto& visit) {
  visit("type", record.type);
  visit("number", record.number);
  visit("is_spread", record.is_spread);
  visit("spread_with", record.spread_with);
}

void each_field(Is<PageDecisions> auto& record, const auto& visit) {
  visit("type", record.type);
  visit("number", record.number);
  visit("is_spread", record.is_spread);
  visit("spread_with", record.spread_with);
  visit("cut", record.cut);
  visit("needs_transcription", record.needs_transcription);
  visit("is_verified", record.is_verified);
}

void each_field(Is<Page> auto& record, const auto& visit) {
  visit("id", record.id);
  visit("book_id", record.book_id);
  visit("index", record.index);
  visit("leaf", record.leaf);
  visit("sha256", record.sha256);
  visit("tiles", record.tiles);
  visit("text", record.text);
  visit("pictures", record.pictures);
  visit("image", record.image);
  visit("proposed", record.proposed);
  visit("decided", record.decided);
  visit("corrections", record.corrections);
  visit("revision", record.revision);
  visit("works", record.works);
  visit("withdrawn_at", record.withdrawn_at);
  visit("successor", record.successor);
  visit("has_lost_name", record.has_lost_name);
  visit("access_when_withdrawn", record.access_when_withdrawn);
}

}  // namespace platen::store
