#pragma once

#include <concepts>
#include <type_traits>

#include "iiif/presentation/text.hpp"
#include "iiif/text/corrections.hpp"
#include "support/geometry.hpp"
#include "support/io/file.hpp"
#include "support/page_box.hpp"

// A type is stored as a map of its fields, which an `each_field` function names. The names in
// quotes are the stored ones. They never change, whatever the members are called.
namespace platen {

template <class Record, class Type>
concept Is = std::same_as<std::remove_const_t<Record>, Type>;

void each_field(Is<Size> auto& record, const auto& visit) {
  visit("width", record.width);
  visit("height", record.height);
}

void each_field(Is<PageBox> auto& record, const auto& visit) {
  visit("x", record.x);
  visit("y", record.y);
  visit("width", record.width);
  visit("height", record.height);
}

void each_field(Is<FileStamp> auto& record, const auto& visit) {
  visit("inode", record.inode);
  visit("size", record.size);
  visit("modified_ns", record.modified_ns);
  visit("changed_ns", record.changed_ns);
}

namespace iiif {

void each_field(Is<Text> auto& record, const auto& visit) {
  visit("language", record.language);
  visit("text", record.text);
}

void each_field(Is<Correction> auto& record, const auto& visit) {
  visit("box", record.box);
  visit("line", record.line);
  visit("original", record.original);
  visit("text", record.text);
}

}  // namespace iiif

}  // namespace platen
