#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "iiif/presentation/writer.hpp"
#include "iiif/text/page_text.hpp"

namespace platen::iiif {

/// What a page is annotated by. Only the first two are its text.
enum class Granularity { line, word, illustration };

/// A line, a word, a run of words in one line, or something that is said of an illustration.
struct Passage {
  /// The end of its id: "x,y,w,h", or where that is unknown or taken, with its number after an "n".
  std::string name;
  std::string text;
  Rect box;
  std::string uri;  ///< If the text is the label of a link.
};

std::string name_of(const Rect& box);
std::vector<Passage> passages_of(const PageText& text, Granularity granularity);

/// The one of this name. After the page has been read again, it is what now stands in that place.
std::optional<Passage> find_passage(const PageText& text, Granularity granularity,
                                    std::string_view name);

/// The fields of one annotation. A passage without a place targets all of `page`.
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
