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

}  // namespace platen
