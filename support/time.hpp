#pragma once

#include <cstdint>
#include <string>

namespace platen {

/// A time in milliseconds since 1970, or a duration in milliseconds.
using Moment = std::int64_t;

constexpr Moment one_second = 1000;
constexpr Moment one_hour = 3600 * one_second;
constexpr Moment one_day = 24 * one_hour;

Moment now();

/// In UTC, to the second: "2026-01-31T09:30:00Z".
std::string iso_time(Moment moment);
/// Reads a time as `iso_time` writes it, and drops any fraction of a second. Returns 0 if the text
/// is no such time.
Moment parse_iso_time(const std::string& text);

/// A monotonic clock. Use it to measure durations, since the clock of `now` may be set back.
Moment uptime();

}  // namespace platen
