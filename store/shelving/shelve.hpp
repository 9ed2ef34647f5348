#pragma once

#include "store/shelving/changes.hpp"

// The part of ShelveBooks that involves no judgement.
namespace platen::store {

/// Stores the books and their pages, withdraws what is gone, and queues the steps that are due.
void shelve_books(Editor& editor, const ShelveBooks& change);

/// Lets withdrawn pages lead to the pages that stand for them. Call it after `shelve_books`.
void set_successors(Editor& editor, const ShelveBooks& change);

/// A book's problems stand in a failed job, which lasts as long as they do. The caller then stores
/// the book.
void report_problems(Editor& editor, Book& book);

}  // namespace platen::store
