#pragma once

#include <optional>
#include <string>

#include "server/schema/fields.hpp"
#include "support/geometry.hpp"
#include "support/page_box.hpp"

// The JSON objects that belong to no one subject.
namespace platen::server {

struct ErrorReply {
  std::string sentence;
  // Where a deleted illustration stood.
  std::optional<std::string> page_id;
  std::optional<std::string> page_url;
  std::optional<std::string> canvas;
};

void describe(Fields& out, const ErrorReply& error);
void describe(Fields& out, const PageBox& box);
void describe(Fields& out, const Rect& box);

/// Null for an empty PageBox or Rect.
template <class Box>
std::optional<Box> box_or_null(const Box& box) {
  return box.empty() ? std::nullopt : std::optional(box);
}

/// A confidence in per cent as a share from 0 to 1; null for -1.
std::optional<double> share_or_null(int per_cent);

/// The field `next` of a list that comes in parts.
void add_next(Fields& out, const std::string& url);

}  // namespace platen::server
