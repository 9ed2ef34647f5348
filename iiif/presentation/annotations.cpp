#include "iiif/presentation/annotations.hpp"

#include <algorithm>
#include <unordered_set>

#include "support/page_box.hpp"
#include "support/text/strings.hpp"

namespace platen::iiif {
namespace {

constexpr std::string_view granularity_context =
    "http://iiif.io/api/extension/text-granularity/context.json";

std::string_view plural_of(Granularity granularity) {
  if (granularity == Granularity::illustration) return "illustrations";
  return granularity == Granularity::line ? "lines" : "words";
}

Rect box_named(std::string_view name) {
  std::vector<Pixels> numbers;
  for (const std::string_view part : split(name.substr(0, name.find('n')), ',')) {
    numbers.push_back(std::clamp<Pixels>(parse_integer(part).value_or(0), 0, 1 << 30));
  }
  return numbers.size() == 4 ? Rect{numbers[0], numbers[1], numbers[2], numbers[3]} : Rect{};
}

Pixels shared_area(const Rect& a, const Rect& b) {
  return a.clipped_to(b).size().area();
}

std::optional<Passage> line_at(const std::vector<Passage>& lines, const Rect& box) {
  const auto best = std::ranges::max_element(
      lines, {}, [&](const Passage& line) { return shared_area(line.box, box); });
  if (best == lines.end()) return std::nullopt;
  const Pixels smaller = std::min(box.size().area(), best->box.size().area());
  return 2 * shared_area(best->box, box) > smaller ? std::optional(*best) : std::nullopt;
}

/// The words of one line that lie mostly in the box, as a search hit names them.
std::optional<Passage> words_in(const PageText& text, const Rect& box) {
  const auto is_inside = [&](const Word& word) {
    return 2 * shared_area(word.box, box) > word.box.size().area();
  };
  for (const Line* line : text.lines()) {
    const auto first = std::ranges::find_if(line->words, is_inside);
    const auto end = std::find_if_not(first, line->words.end(), is_inside);
    if (first != end) return Passage{name_of(box), text_of(std::span(first, end)), box};
  }
  // A hit in an unspaced script is a part of a word.
  const std::optional<Passage> word = line_at(passages_of(text, Granularity::word), box);
  return word ? std::optional(Passage{name_of(box), word->text, box}) : std::nullopt;
}

/// "n2-4", which is how a hit names words that have no boxes.
std::optional<Passage> words_numbered(const std::vector<Passage>& words, std::string_view name) {
  const auto ends = split(name.substr(1), '-');
  const std::int64_t first = parse_integer(ends.front()).value_or(0);
  const std::int64_t last = parse_integer(ends.back()).value_or(0);
  if (first < 1 || last <= first || last > std::ssize(words)) return std::nullopt;
  Passage passage{std::string(name), words[first - 1].text};
  for (std::int64_t next = first; next < last; ++next) passage.text += ' ' + words[next].text;
  return passage;
}

void write_context(PresentationWriter& json, Granularity granularity) {
  if (granularity != Granularity::word) {
    json.text("@context", json.context());
  } else {
    json.texts("@context", {granularity_context, json.context()});
  }
}

}  // namespace

std::string name_of(const Rect& box) {
  return box.empty() ? "" : fmt::format("{},{},{},{}", box.x, box.y, box.width, box.height);
}

std::string scaled_name(std::string_view name, Size from, Size to) {
  const Rect box = box_named(name);
  if (from == to || box.empty()) return std::string(name);
  const PageBox place = PageBox::of(box, from);
  return place.empty() ? "" : name_of(place.on(to));
}

std::vector<Passage> passages_of(const PageText& text, Granularity granularity) {
  std::vector<Passage> passages;
  const std::vector<const Line*> lines = text.lines();
  std::size_t count = 0;
  for (const Line* line : lines) count += granularity == Granularity::line ? 1 : line->words.size();
  passages.reserve(count);
  std::unordered_set<std::string> names{""};
  const auto add = [&](const Rect& box, std::string words) {
    std::string name = name_of(box);
    if (!names.insert(name).second) name += fmt::format("n{}", passages.size() + 1);
    passages.push_back({std::move(name), std::move(words), box});
  };
  for (const Line* line : lines) {
    if (granularity == Granularity::line) {
      add(line->box, text_of(line->words));
    } else {
      for (const Word& word : line->words) add(word.box, word.text);
    }
  }
  return passages;
}

std::optional<Passage> find_passage(const PageText& text, Granularity granularity,
                                    std::string_view name) {
  const std::vector<Passage> passages = passages_of(text, granularity);
  const auto exact = std::ranges::find(passages, name, &Passage::name);
  if (exact != passages.end()) return *exact;
  if (granularity == Granularity::word && name.starts_with('n'))
    return words_numbered(passages, name);
  const Rect box = box_named(name);
  if (box.empty()) return std::nullopt;
  return granularity == Granularity::line ? line_at(passages, box) : words_in(text, box);
}

std::string annotation_url(const Addresses& urls, std::string_view page_id, const Passage& passage,
                           Granularity granularity) {
  return urls.of_page(page_id, plural_of(granularity)) + '/' + passage.name;
}

void write_annotation(PresentationWriter& json, std::string_view page_id, Size page,
                      const Passage& passage, Granularity granularity) {
  json.identify(annotation_url(json.urls, page_id, passage, granularity), "oa:Annotation",
                "Annotation");
  if (granularity != Granularity::illustration) {
    json.text("motivation", json.either("sc:painting", "supplementing"));
  } else if (passage.uri.empty()) {
    // Viewers show comments by default, but not what is "describing".
    json.text("motivation", json.either("oa:commenting", "commenting"));
  } else {
    json.text("motivation", json.either("oa:linking", "linking"));
  }
  json.object(json.either("resource", "body"), [&] {
    if (!passage.uri.empty()) {
      json.identify(passage.uri, "dctypes:Text", "Text");
      json.label(passage.text);
      return;
    }
    json.text(json.either("@type", "type"), json.either("cnt:ContentAsText", "TextualBody"));
    json.text("format", "text/plain");
    json.text(json.either("chars", "value"), passage.text);
  });
  json.text(json.either("on", "target"),
            json.urls.canvas(page_id) +
                "#xywh=" + name_of(passage.box.empty() ? Rect::of(page) : passage.box));
}

void write_annotations(const std::vector<Passage>& passages, Size page, Granularity granularity,
                       std::string_view page_id, const Addresses& urls,
                       const std::function<void(std::string_view)>& write) {
  PresentationWriter json(urls);
  json.object("", [&] {
    write_context(json, granularity);
    json.identify(urls.of_page(page_id, plural_of(granularity)), "sc:AnnotationList",
                  "AnnotationPage");
    json.array(json.either("resources", "items"), [&] {
      for (const Passage& passage : passages) {
        // The writer is empty after `take`, and so adds no comma of its own.
        if (&passage != &passages.front()) write(json.take() + ',');
        json.object("", [&] {
          write_annotation(json, page_id, page, passage, granularity);
          if (granularity == Granularity::word) json.text("textGranularity", "word");
        });
      }
    });
  });
  write(json.take());
}

std::string annotation_json(const Passage& passage, Size page, Granularity granularity,
                            std::string_view page_id, const Addresses& urls) {
  PresentationWriter json(urls);
  json.object("", [&] {
    write_context(json, granularity);
    write_annotation(json, page_id, page, passage, granularity);
    if (granularity == Granularity::word) json.text("textGranularity", "word");
  });
  return json.take();
}

}  // namespace platen::iiif
