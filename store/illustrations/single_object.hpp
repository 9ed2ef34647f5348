#pragma once

#include <string_view>

#include "store/books/description.hpp"
#include "store/database/snapshot.hpp"
#include "store/illustrations/records.hpp"

// An image that is an object of its own, such as a photograph, is one illustration as a whole.
namespace platen::store {

/// Stands for the detector's version on a page that has been taken whole.
constexpr std::string_view single_object_detector = "object 1";

bool is_single_object(const Snapshot& now, std::string_view book_id);

/// What the built-in model says of such an image, without its description and type.
Finding single_object_finding();

/// Gives the page's whole illustration the object's title and type. False if that changes nothing,
/// or the page has not been taken whole yet.
bool describe_single_object(PageIllustrations& records, const Description& about);

}  // namespace platen::store
