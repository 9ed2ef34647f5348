#pragma once

#include <string>
#include <variant>

#include "indexer/articles/tasks.hpp"
#include "indexer/books/read_book.hpp"
#include "indexer/illustrations/detection_task.hpp"
#include "indexer/images/image_task.hpp"
#include "indexer/text/text_task.hpp"
#include "indexer/tiles/tiles_task.hpp"
#include "support/error.hpp"
#include "support/settings/settings.hpp"

// What passes between the indexer and a worker process, through store::encode.
namespace platen::indexer {

/// The first message to a worker.
struct Setup {
  std::string library;
  bool follow_outside_links = false;
  std::string state;
  std::int64_t memory_mb = 0;
  bool logs_json = false;
  std::string bucket;  ///< Of the packs.
  std::int64_t cache_bytes = 0;
  std::int64_t bucket_timeout_seconds = 0;
  std::string instance_metadata_url;

  static Setup of(const Settings& settings, std::string library, const store::StateFolder& state);
  bool operator==(const Setup&) const = default;
};

struct Order {
  std::variant<ReadBookTask, TilesTask, TextTask, DetectionTask, ImageTask, FactsTask, SegmentTask>
      task;
};

/// What the worker is about to read, and so what is to blame if it dies.
struct Announcement {
  std::string source;
};

struct Failure {
  Fault fault = Fault::system;
  std::string cause;
};

/// An order is answered by any number of announcements, and then by one of the others.
struct Report {
  std::variant<Announcement, Failure, BookReading, TilesResult, TextResult, DetectionResult,
               store::PageImage, store::ProposeFacts, store::AcceptArticles>
      news;
};

}  // namespace platen::indexer
