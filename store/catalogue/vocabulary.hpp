#pragma once

#include <array>
#include <string_view>

#include "store/catalogue/contents_records.hpp"
#include "store/catalogue/illustration_records.hpp"
#include "store/catalogue/version_records.hpp"

// The words for the records' enumerators, in JSON and in messages.
namespace platen::store {

constexpr std::array<std::string_view, 4> book_kinds{"folder", "zip", "pdf", "tiff"};
constexpr std::array<std::string_view, 6> job_types{"scan", "read",          "tiles",
                                                    "text", "illustrations", "vision"};
constexpr std::array<std::string_view, 3> origins{"manual", "vision_model", "ocr_tag"};
constexpr std::array<std::string_view, 5> job_statuses{"queued", "running", "done", "failed",
                                                       "cancelled"};

constexpr std::array<std::string_view, 5> version_statuses{"active", "candidate", "unfinished",
                                                           "archived", "pruned"};
constexpr std::array<std::string_view, 3> boundary_kinds{"work", "issue", "advertisement"};
constexpr std::array<std::string_view, 5> page_types{"content", "cover", "plate", "blank",
                                                     "advertisement"};

constexpr std::string_view word_for(VersionStatus status) {
  return version_statuses.at(static_cast<std::size_t>(status));
}

constexpr std::string_view word_for(BoundaryKind kind) {
  return boundary_kinds.at(static_cast<std::size_t>(kind));
}

constexpr std::string_view word_for(BookKind kind) {
  return book_kinds.at(static_cast<std::size_t>(kind));
}

constexpr std::string_view word_for(JobType type) {
  return job_types.at(static_cast<std::size_t>(type));
}

constexpr std::string_view word_for(Origin origin) {
  return origins.at(static_cast<std::size_t>(origin));
}

constexpr std::string_view word_for(JobStatus status) {
  return job_statuses.at(static_cast<std::size_t>(status));
}

constexpr std::string_view word_for(Progress progress) {
  if (progress == Progress::pending) return "pending";
  return progress == Progress::done ? "done" : "failed";
}

}  // namespace platen::store
