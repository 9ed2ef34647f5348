#pragma once

#include "store/shelving/changes.hpp"

// The part of ShelveBooks that involves no judgement.
namespace platen::store {

/// Stores the books and their pages, withdraws what is gone, and queues the steps that are due.
void shelve_books(Editor& editor, const ShelveBooks& change);

/// Points each withdrawn page to the page that replaces it. Call it after `shelve_books`.
void set_successors(Editor& editor, const ShelveBooks& change);

/// Shows a book's problems as a failed job, which stays failed until they are gone. This sets
/// `book.read_job`, so the caller must then store the book.
void report_problems(Editor& editor, Book& book);

}  // namespace platen::store
