#pragma once

#include <cstdint>
#include <string>

namespace platen {

/// Milliseconds since 1970.
using Moment = std::int64_t;

constexpr Moment one_second = 1000;
constexpr Moment one_hour = 3600 * one_second;
constexpr Moment one_day = 24 * one_hour;

Moment now();

/// In UTC, to the second: "2026-01-31T09:30:00Z".
std::string iso_time(Moment moment);
/// The other way, with any fraction of a second dropped. 0 if the text is no such time.
Moment parse_iso_time(const std::string& text);

/// For measuring spans, which a clock that is set back must not stretch.
Moment uptime();

}  // namespace platen
