#pragma once

#include "indexer/books/read_book.hpp"
#include "indexer/deliveries/files/file_reader.hpp"

namespace platen::indexer {

/// What the stages of a ReadBookTask share.
struct BookInProgress {
  BookInProgress(const ReadBookTask& of_task, WorkerTools& tools)
      : task(&of_task), book(&of_task.book), reader(tools, of_task.refused) {}

  void report(std::string source, std::string cause) {
    reading.source.problems.push_back({std::move(source), std::move(cause)});
  }

  /// Runs the step if the book has this file. False if it fails, which is then one of the book's
  /// problems.
  bool attempt(const LibraryFile& file, const std::function<void()>& step) {
    const auto cause = file ? reader.failure_of(file.path, step) : std::nullopt;
    if (cause) report(file.path, *cause);
    return !cause;
  }

  const ReadBookTask* task;
  const DeliveredBook* book;
  FileReader reader;
  BookReading reading;
  /// The first and last master, if they have just been opened, so that a bucket is not asked twice.
  std::map<std::string, std::shared_ptr<const ByteSource>> open_masters;
  store::DescriptionFields from_pdf;    ///< What a PDF says of itself.
  store::DescriptionFields from_notes;  ///< What the notes on its pages say of the whole book.
  /// For each of the book's delivered pages: the source of its first leaf; empty if it has none.
  std::vector<std::string> first_sources;
  /// The file and title of each section that the notes on its pages start.
  std::vector<std::pair<std::string, std::string>> sections;
};

}  // namespace platen::indexer
