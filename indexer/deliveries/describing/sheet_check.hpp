#pragma once

#include <string>
#include <vector>

#include "indexer/deliveries/files/file_reader.hpp"

namespace platen::indexer {

/// Finds what is wrong with a spreadsheet: rows that name nothing, and books that have no row.
struct SheetCheckTask {
  static constexpr std::string_view routine = "check a spreadsheet";
  using Result = std::vector<store::Problem>;

  LibraryFile sheet;
  std::vector<std::string> books;  ///< The paths of all books in and below the folder it describes.
  std::vector<std::string> inner_scopes;  ///< Folders below that have a spreadsheet of their own.
  bool is_audit = false;                  ///< Shorten no list.
  std::vector<store::Problem> refused;    ///< Sources that have stopped a worker.
};

/// Fills in a task for each of the sheets. `books` are the paths of all books.
std::vector<SheetCheckTask> checks_for(const std::vector<LibraryFile>& sheets,
                                       std::vector<std::string> books);

std::vector<store::Problem> run_task(const SheetCheckTask& task, WorkerTools& tools);

}  // namespace platen::indexer
