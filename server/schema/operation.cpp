#include "server/schema/operation.hpp"

namespace platen::server {

void Operation::takes(std::string_view parameter, std::string_view description, Schema schema) {
  query.push_back({parameter, std::move(schema), description});
}

void Operation::takes_form(std::string_view name, std::vector<Property> fields) {
  body = {"application/x-www-form-urlencoded",
          {.type = "object", .name = name, .properties = std::move(fields)}};
}

void Operation::gives(std::string_view description,
                      const std::vector<std::string_view>& media_types, int status) {
  Reply reply{status, description};
  for (const std::string_view type : media_types) {
    const bool is_text = type.starts_with("text/") || type.starts_with("application/xml");
    reply.contents.push_back({type, {.type = "string", .format = is_text ? "" : "binary"}});
  }
  replies.push_back(std::move(reply));
}

void Operation::redirects(std::string_view description) {
  replies.push_back({303, description, {}, {{"Location", {"string"}, "Where to go", true}}});
}

void Operation::may_be_unchanged() {
  replies.push_back({304, "It is still what If-None-Match names"});
}

}  // namespace platen::server
