#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "server/schema/schema.hpp"

namespace platen::server {

constexpr std::string_view json_type = "application/json";

/// What a route takes and gives, for /api/openapi.json. Its path's parameters and its errors are
/// not here, since they follow from its pattern and its guard.
struct Operation {
  struct Content {
    std::string_view media_type;
    Schema schema;
  };
  struct Reply {
    int status = 200;
    std::string_view description;
    std::vector<Content> contents;
    std::vector<Property> headers;
  };

  std::vector<Property> query;
  std::vector<Property> headers;
  std::optional<Content> body;
  std::vector<Reply> replies;

  // For routes that read the request or write the response themselves:

  void takes(std::string_view parameter, std::string_view description, Schema schema = {"string"});
  /// A body as a browser sends it, with a text for each of `fields`.
  void takes_form(std::string_view name, std::vector<Property> fields);
  /// Text or bytes, by the media type.
  void gives(std::string_view description, const std::vector<std::string_view>& media_types,
             int status = 200);
  void redirects(std::string_view description);
  /// It answers 304 to a matching If-None-Match.
  void may_be_unchanged();
};

}  // namespace platen::server
