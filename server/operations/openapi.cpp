#include "server/operations/openapi.hpp"

#include <algorithm>
#include <array>

#include "server/schema/schema_writer.hpp"
#include "server/schema/shared_types.hpp"
#include "support/text/strings.hpp"
#include "support/version.hpp"

namespace platen::server {
namespace {

constexpr auto guard_words = std::to_array<std::string_view>(
    {"operators", "readers", "described", "filtered", "image", "anybody"});

/// The placeholders that a route's pattern may have.
const std::vector<Property>& path_parameters() {
  static const std::vector<Property> all{
      {"version", {.type = "integer", .limits = {2, 3}}, "Of the IIIF Image or Presentation API"},
      {"edition", {.type = "integer", .limits = {1, 2}}, "Of IIIF Content Search or Auth"},
      {"bookId", {"string"}, "A book's id"},
      {"pageId", {"string"}, "A page's id"},
      {"imageId", {"string"}, "A page's id, or the path of a file in the library"},
      {"illustrationId", {"string"}, "An illustration's id"},
      {"articleId", {"string"}, "The id of an article, an issue or an advertisement"},
      {"setId", {"string"}, "A set's id"},
      {"jobId", {"string"}, "A job's id"},
      {"decision", {"integer"}, "A decision's id in the book's log"},
      {"number", {"integer"}, "The number of the note or link"},
      {"line", {"string"}, "A line's name"},
      {"word", {"string"}, "The end of a word's annotation's id"},
      {"annotation", {"string"}, "The end of the annotation's id"},
      {"range", {"string"}, "The end of the range's id"},
      {"folder", {"string"}, "A collection's id, or a path that it has or had in the library"},
      {"collectionId", {"string"}, "A collection's id, or library for the whole library"},
      {"file", {"string"}, "A file's path below assets/"},
      {"region", {"string"}, "Such as full, square or x,y,w,h"},
      {"size", {"string"}, "Such as max or !w,h"},
      {"rotation", {"string"}, "Degrees clockwise, after a ! to mirror"},
      {"quality", {"string"}, "default, color, gray or bitonal"},
      {"format", {"string"}, "jpg, png, webp, tif, gif, jp2 or pdf"},
  };
  return all;
}

std::vector<Property> parameters_in(std::string_view pattern) {
  std::vector<Property> found;
  for (std::size_t start = 0; (start = pattern.find('{', start)) != std::string_view::npos;) {
    ++start;
    const std::string_view name = pattern.substr(start, pattern.find('}', start) - start);
    const auto known = std::ranges::find(path_parameters(), name, &Property::name);
    if (known == path_parameters().end())
      throw std::logic_error(fmt::format("{{{}}} is not among the path's parameters", name));
    found.push_back(*known);
    found.back().is_required = true;
  }
  return found;
}

/// Adds the forms in which any failure may come to those that a route has for it.
void add_error_contents(std::vector<Operation::Content>& contents) {
  const Schema error = Fields::schema_of<ErrorReply>();
  const auto own = std::ranges::find(contents, json_type, &Operation::Content::media_type);
  if (own == contents.end()) {
    contents.push_back({json_type, error});
  } else {
    if (own->schema.alternatives.empty()) own->schema = {.alternatives = {own->schema}};
    own->schema.alternatives.push_back(error);
  }
  contents.push_back({"text/plain", {"string"}});
  contents.push_back({"text/html", {"string"}});
}

class OpenApiWriter {
 public:
  std::string write(const RouteTable& table, std::string_view base) {
    json_.object("", [&] {
      json_.text("openapi", "3.1.0");
      json_.object("info", [&] {
        json_.text("title", "Platen");
        json_.text("version", program_version());
        json_.text("description", "Send \"Accept: application/json\" to get every error as JSON.");
      });
      json_.single("servers", [&] { json_.text("url", base); });
      json_.object("paths", [&] { write_paths(table); });
      json_.object("components", [&] { write_components(); });
    });
    return json_.take();
  }

 private:
  void write_paths(const RouteTable& table) {
    std::vector<std::pair<std::string_view, const Route*>> all;
    std::vector<std::string_view> patterns;
    for (const RouteGroup& group : table.groups()) {
      for (const Route& route : group.routes) {
        all.emplace_back(group.kind, &route);
        if (std::ranges::count(patterns, route.pattern) == 0) patterns.push_back(route.pattern);
      }
    }
    for (const std::string_view pattern : patterns) {
      json_.object(pattern, [&] {
        for (const auto& [kind, route] : all) {
          if (route->pattern == pattern) write_operation(kind, *route);
        }
      });
    }
  }

  void write_operation(std::string_view tag, const Route& route) {
    Operation operation;
    route.handler.declare(operation);
    if (route.replacement != nullptr) operation.redirects("To what has taken its place");
    json_.object(to_lower(route.method), [&] {
      json_.text("operationId", route.id);
      json_.text("summary", route.summary);
      json_.texts("tags", {tag});
      json_.text("x-guard", guard_words.at(static_cast<std::size_t>(route.guard)));
      json_.array("parameters", [&] {
        write_parameters("path", parameters_in(route.pattern));
        write_parameters("query", operation.query);
        write_parameters("header", operation.headers);
      });
      if (operation.body) write_body(*operation.body);
      json_.object("responses", [&] { write_replies(route.guard, operation.replies); });
      if (route.guard == Guard::operators)
        json_.single("security", [&] { json_.texts("operator", {}); });
    });
  }

  /// Its fields stand in the operation, where readers of the first release's document look for
  /// them.
  void write_body(const Operation::Content& body) {
    json_.object("requestBody", [&] {
      json_.boolean("required", true);
      json_.object("content", [&] {
        json_.object(body.media_type, [&] { schemas_.write_in_place("schema", body.schema); });
      });
    });
  }

  void write_parameters(std::string_view place, const std::vector<Property>& parameters) {
    for (const Property& parameter : parameters) {
      json_.object("", [&] {
        json_.text("name", parameter.name);
        json_.text("in", place);
        write_parameter(parameter);
      });
    }
  }

  /// What a parameter and a reply's header have in common.
  void write_parameter(const Property& parameter) {
    schemas_.annotate(parameter);
    if (parameter.is_required) json_.boolean("required", true);
    schemas_.write("schema", parameter.schema);
  }

  void write_replies(Guard guard, const std::vector<Operation::Reply>& replies) {
    for (Operation::Reply reply : replies) {
      if (reply.status >= 400) add_error_contents(reply.contents);
      write_reply(std::to_string(reply.status), reply);
    }
    if (guard == Guard::operators) {
      refer_to_error("401", "The operator's token is needed");
    } else if ((guard == Guard::readers || guard == Guard::image) &&
               std::ranges::count(replies, 401, &Operation::Reply::status) == 0) {
      refer_to_error("401", "The book is restricted, and the caller lacks its cookie");
    }
    refer_to_error("4XX", "The request is at fault");
    refer_to_error("5XX", "The server has failed, or is busy");
  }

  void refer_to_error(std::string_view status, std::string_view description) {
    json_.object(status, [&] {
      json_.text("$ref", "#/components/responses/Error");
      json_.text("description", description);
    });
  }

  void write_reply(std::string_view key, const Operation::Reply& reply) {
    json_.object(key, [&] {
      json_.text("description", reply.description);
      if (!reply.contents.empty()) write_contents(reply.contents);
      if (reply.headers.empty()) return;
      json_.object("headers", [&] {
        for (const Property& header : reply.headers)
          json_.object(header.name, [&] { write_parameter(header); });
      });
    });
  }

  void write_contents(const std::vector<Operation::Content>& contents) {
    json_.object("content", [&] {
      for (const Operation::Content& content : contents)
        json_.object(content.media_type, [&] { schemas_.write("schema", content.schema); });
    });
  }

  void write_components() {
    Operation::Reply error{.description = "The cause. It is JSON if the request accepts that"};
    add_error_contents(error.contents);
    json_.object("responses", [&] { write_reply("Error", error); });
    json_.object("securitySchemes", [&] {
      json_.object("operator", [&] {
        json_.text("type", "http");
        json_.text("scheme", "bearer");
      });
    });
    schemas_.write_components("schemas");
  }

  iiif::JsonWriter json_;
  SchemaWriter schemas_{json_};
};

}  // namespace

std::string openapi_json(const RouteTable& table, std::string_view base) {
  return OpenApiWriter().write(table, base);
}

}  // namespace platen::server
