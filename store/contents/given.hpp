#pragma once

#include <span>
#include <vector>

#include "store/contents/records.hpp"

// The table of contents that a book's own files give, as it is kept among the book's starts.
namespace platen::store {

/// Whether the book's files give this entry now. One that they gave earlier keeps its areas.
bool is_still_given(const ArticleStart& start);
bool has_given_contents(std::span<const ArticleStart> starts);
/// The entries that the book's files give now, in order and without people's decisions.
std::vector<Boundary> given_contents(std::span<const ArticleStart> starts);

/// How sure it is that a boundary which a run has found is a given entry: 4 if their titles are the
/// same, 3 if one title holds the other, 2 if it lies where the entry starts, and otherwise 0.
int likeness_to_given(const Boundary& given, const Boundary& found);

/// Makes `given` the book's table of contents. An entry keeps its number if its title or its place
/// has stayed, and may take over that of a found start. Other found starts leave the table, unless
/// people have decided about them or signed the book off.
void merge_given_contents(std::vector<ArticleStart>& starts, std::span<const Boundary> given,
                          bool is_signed_off);

}  // namespace platen::store
