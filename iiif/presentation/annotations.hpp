#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "iiif/presentation/writer.hpp"
#include "iiif/text/page_text.hpp"

namespace platen::iiif {

/// What one annotation covers. Lines and words are the page's text; illustrations are not.
enum class Granularity { line, word, illustration };

/// A line, a word, a run of words in one line, or something that is said of an illustration.
struct Passage {
  /// The end of the annotation's id: the box as "x,y,w,h". If the box is unknown, or an earlier
  /// passage has it too, "n" and the passage's number are appended.
  std::string name;
  std::string text;
  Rect box;
  std::string uri;  ///< Set if the text is the label of a link.
};

std::string name_of(const Rect& box);
/// The name of the same place on a canvas of another size. A name without a box stays as it is.
std::string scaled_name(std::string_view name, Size from, Size to);
std::vector<Passage> passages_of(const PageText& text, Granularity granularity);

/// Finds the passage with this name. If the page has been read again since, it gives what now
/// stands in that place.
std::optional<Passage> find_passage(const PageText& text, Granularity granularity,
                                    std::string_view name);

/// Writes the fields of one annotation. A passage without a box targets the whole page.
void write_annotation(PresentationWriter& json, std::string_view page_id, Size page,
                      const Passage& passage, Granularity granularity);

std::string annotation_url(const Addresses& urls, std::string_view page_id, const Passage& passage,
                           Granularity granularity);

/// Gives `write` an annotation page, or in 2.1 an annotation list, piece by piece.
void write_annotations(const std::vector<Passage>& passages, Size page, Granularity granularity,
                       std::string_view page_id, const Addresses& urls,
                       const std::function<void(std::string_view)>& write);
std::string annotation_json(const Passage& passage, Size page, Granularity granularity,
                            std::string_view page_id, const Addresses& urls);

}  // namespace platen::iiif
