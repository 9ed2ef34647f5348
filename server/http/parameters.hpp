#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace platen::server {

/// The first value with this name in a query string or a form's body, decoded. Characters that
/// should have been encoded, such as raw UTF-8 and brackets, stand for themselves. Throws
/// Fault::bad_request if that value has a stray %; one in any other parameter does no harm.
std::optional<std::string> parameter_in(std::string_view encoded, std::string_view name);

}  // namespace platen::server
