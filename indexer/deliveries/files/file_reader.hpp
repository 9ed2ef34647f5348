#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "indexer/deliveries/files/delivery.hpp"
#include "indexer/description/toml_file.hpp"
#include "indexer/worker/worker_tools.hpp"
#include "store/books/records.hpp"
#include "support/concurrency/lru_cache.hpp"

namespace platen::indexer {

/// What has been made of a file, or why nothing could be.
template <class Value>
struct Parsed {
  std::unique_ptr<const Value> value;
  std::string failure;
};

/// All of a small file. Throws Fault::damaged_file if it is too large to describe a book.
std::string description_in(const ByteSource& file);

/// Opens a delivery's files in a worker process, and makes sure that they are as they were listed.
class FileReader {
 public:
  /// `refused` are the sources that have stopped a worker before, each with the cause.
  FileReader(WorkerTools& tools, std::span<const store::Problem> refused)
      : tools_(&tools), refused_(refused) {}

  [[nodiscard]] const store::Library& library() const { return tools_->library(); }
  [[nodiscard]] store::PageOpener& opener() const { return tools_->opener(); }
  [[nodiscard]] std::filesystem::path scratch() const { return tools_->state().scratch(); }
  [[nodiscard]] WorkerTools& tools() const { return *tools_; }

  // These throw Fault::changed if the file is not as it was listed.
  store::LocatedPage open(const LibraryFile& file,
                          std::shared_ptr<const StampedSource> if_open = nullptr);
  std::shared_ptr<const ByteSource> bytes_of(const LibraryFile& file);
  /// All of a file that describes a book. Throws Fault::damaged_file if it is too large for that.
  std::string text_of(const LibraryFile& file);

  /// Announces the source and runs the step. Returns the cause if the source cannot be read.
  std::optional<std::string> failure_of(const std::string& source,
                                        const std::function<void()>& step);
  /// Whether a failure may pass without any change to the files.
  [[nodiscard]] bool has_met_passing_failure() const { return has_met_passing_failure_; }

  /// What `parse` makes of the file. The worker keeps the last `kept` of each kind of value, since
  /// a collection's files are needed for each of its books.
  template <class Value, class Parse>
  std::shared_ptr<const Parsed<Value>> parsed(const LibraryFile& file, std::size_t kept,
                                              const Parse& parse) {
    using Cache = LruCache<const Parsed<Value>>;
    auto& cache = tools_->keep<Cache>("parsed", "", [&] { return std::make_unique<Cache>(kept); });
    std::string key = file.stamp.text() + file.path;
    if (auto known = cache.find(key)) return known;
    auto made = std::make_shared<Parsed<Value>>();
    made->failure = failure_of(file.path, [&] {
                      made->value = std::make_unique<const Value>(parse());
                    }).value_or("");
    if (!has_met_passing_failure_) cache.insert(std::move(key), made, 1);
    return made;
  }

  std::shared_ptr<const Parsed<TomlFile>> toml(const LibraryFile& file);

 private:
  WorkerTools* tools_;
  std::span<const store::Problem> refused_;
  bool has_met_passing_failure_ = false;
};

}  // namespace platen::indexer
