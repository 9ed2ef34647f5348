#pragma once

#include <string>

#include "server/routing/call.hpp"
#include "server/schema/fields.hpp"
#include "server/schema/inputs.hpp"

namespace platen::server {

// A route's function returns a struct that has a `describe` (fields.hpp), which is sent as JSON
// with the status 200; or one of these; or a Response that it has made itself.

template <class Value>
struct Created {
  Value value;
  std::string location;  ///< Empty if what was made has no address of its own.
};

/// Work that has been queued.
template <class Value>
struct Accepted {
  Value value;
  std::string location;
};

/// A reply that no cache may keep.
template <class Value>
struct Secret {
  Value value;
};

struct NoContent {};

/// How a route answers, and what /api/openapi.json says about it. `handler` makes one.
struct RouteHandler {
  Response (*answer)(const Call&) = nullptr;
  void (*declare)(Operation&) = nullptr;
};

/// With the revision, if there is one, as the ETag.
Response json_response(Fields::Written written, int status = 200, std::string location = {});

namespace detail {

InputSource input_source_of(const Request& request);
void declare_json(Operation& operation, int status, Schema schema);

template <class Value>
struct Result {
  static Response respond(const Value& value, const Call& call) {
    return json_response(Fields::to_json(value, call.urls));
  }
  static void declare(Operation& operation) {
    declare_json(operation, 200, Fields::schema_of<Value>());
  }
};

template <class Value, int Status>
struct LocatedResult {
  static Response respond(const auto& result, const Call& call) {
    return json_response(Fields::to_json(result.value, call.urls), Status, result.location);
  }
  static void declare(Operation& operation) {
    declare_json(operation, Status, Fields::schema_of<Value>());
  }
};
template <class Value>
struct Result<Created<Value>> : LocatedResult<Value, 201> {};
template <class Value>
struct Result<Accepted<Value>> : LocatedResult<Value, 202> {};

template <class Value>
struct Result<Secret<Value>> : Result<Value> {
  static Response respond(const Secret<Value>& result, const Call& call) {
    Response response = Response::of(200, json_type, Fields::to_json(result.value, call.urls).json);
    response.add("Cache-Control", "no-store");
    return response;
  }
};

template <>
struct Result<NoContent> {
  static Response respond(NoContent /*result*/, const Call& /*call*/) { return {.status = 204}; }
  static void declare(Operation& operation) { operation.replies.push_back({204, "It is done"}); }
};

template <>
struct Result<Response> {
  static Response respond(Response response, const Call& /*call*/) { return response; }
  static void declare(Operation& /*operation*/) {}
};

template <class Value, class... Input>
Response answer(Value (*function)(const Call&, const Input&...), const Call& call) {
  return Result<Value>::respond(
      function(call, Inputs::read<Input>(input_source_of(*call.request))...), call);
}

template <class Value, class... Input>
void declare(Value (* /*function*/)(const Call&, const Input&...), Operation& operation) {
  (Inputs::declare<Input>(operation), ...);
  Result<Value>::declare(operation);
}

}  // namespace detail

/// For a function `Result f(const Call&)` or `Result f(const Call&, const Input&)`, where `Input`
/// has a `describe` (inputs.hpp). The route's schema follows from those two types. A function that
/// returns a Response needs `Declarations`, which add to the Operation what its types do not tell.
template <auto Function, auto... Declarations>
constexpr RouteHandler handler{[](const Call& call) { return detail::answer(Function, call); },
                               [](Operation& operation) {
                                 detail::declare(Function, operation);
                                 (Declarations(operation), ...);
                               }};

}  // namespace platen::server
