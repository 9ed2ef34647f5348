#pragma once

#include <memory>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "indexer/description/fields.hpp"
#include "support/io/spool.hpp"

namespace platen::indexer {

using Lines = std::vector<std::string>;

inline std::string shown(const iiif::Texts& texts) {
  Lines parts;
  for (const auto& [language, text] : texts)
    parts.push_back(language.empty() ? text : fmt::format("{}@{}", text, language));
  return fmt::to_string(fmt::join(parts, "|"));
}

/// Each field as "name<label>=value@language|value {detail=text}".
inline Lines shown(const DescriptionFields& fields) {
  Lines lines;
  for (const DescriptionField& field : fields) {
    std::string& line = lines.emplace_back(field.name);
    if (!field.label.empty()) line += fmt::format("<{}>", shown(field.label));
    line += '=' + shown(field.values);
    for (const auto& [key, text] : field.details) line += fmt::format(" {{{}={}}}", key, text);
  }
  return lines;
}

inline std::shared_ptr<const ByteSource> file_holding(std::string bytes) {
  return std::make_shared<Spool>(Spool::holding(std::move(bytes)));
}

}  // namespace platen::indexer
