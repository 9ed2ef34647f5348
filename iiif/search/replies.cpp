#include "iiif/search/replies.hpp"

#include <unordered_set>

namespace platen::iiif {
namespace {

constexpr std::string_view first_context = "http://iiif.io/api/search/1/context.json";
constexpr std::string_view second_context = "http://iiif.io/api/search/2/context.json";

void write_ignored(JsonWriter& json, const SearchReply& reply) {
  if (reply.ignored.empty()) return;
  json.array("ignored", [&] {
    for (const std::string& name : reply.ignored) json.text("", name);
  });
}

template <class Write>
void each_hit(PresentationWriter& json, std::string_view key, const SearchReply& reply,
              const Write& write) {
  json.array(key, [&] {
    if (!reply.has_query) return;
    for (const PageHits& page : reply.pages) {
      for (const Hit& hit : page.hits) json.object("", [&] { write(page, hit); });
    }
  });
}

/// Returns how many.
std::size_t write_matches(PresentationWriter& json, const SearchReply& reply) {
  std::size_t count = 0;
  json.array(json.either("resources", "items"), [&] {
    for (const PageHits& page : reply.pages) {
      std::unordered_set<std::string_view> written;
      for (const Hit& hit : page.hits) {
        for (const Passage& part : hit.parts) {
          if (!written.insert(part.name).second) continue;
          json.object(
              "", [&] { write_annotation(json, page.page_id, page.size, part, hit.granularity); });
        }
      }
      count += written.size();
    }
  });
  return count;
}

std::string url_of(const PresentationWriter& json, const PageHits& page, const Hit& hit,
                   const Passage& part) {
  return annotation_url(json.urls, page.page_id, part, hit.granularity);
}

void write_first_version(PresentationWriter& json, const SearchReply& reply) {
  json.texts("@context", {json.context(), first_context});
  json.identify(reply.id, "sc:AnnotationList", "");
  const std::size_t count = write_matches(json, reply);
  json.object("within", [&] {
    json.text("@type", "sc:Layer");
    if (!reply.is_partial) {
      json.number("total", count);
    } else {
      if (reply.total) json.number("total", *reply.total);
      json.text("first", reply.whole);
      if (!reply.last.empty()) json.text("last", reply.last);
    }
    write_ignored(json, reply);
  });
  if (!reply.next.empty()) json.text("next", reply.next);
  if (!reply.previous.empty()) json.text("prev", reply.previous);
  if (reply.is_partial && reply.start_index) json.number("startIndex", *reply.start_index);
  each_hit(json, "hits", reply, [&](const PageHits& page, const Hit& hit) {
    json.text("@type", "search:Hit");
    json.array("annotations", [&] {
      for (const Passage& part : hit.parts) json.text("", url_of(json, page, hit, part));
    });
    json.text("before", hit.before);
    json.text("match", hit.match);
    json.text("after", hit.after);
  });
}

void write_context_of(PresentationWriter& json, const PageHits& page, const Hit& hit) {
  json.text("type", "Annotation");
  json.text("motivation", "contextualizing");
  const auto quote = [&](const Passage& part) {
    json.text("type", "SpecificResource");
    json.text("source", url_of(json, page, hit, part));
    json.single("selector", [&] {
      json.text("type", "TextQuoteSelector");
      if (&part == &hit.parts.front()) json.text("prefix", hit.before);
      json.text("exact", part.text);
      if (&part == &hit.parts.back()) json.text("suffix", hit.after);
    });
  };
  if (hit.parts.size() == 1) {
    json.object("target", [&] { quote(hit.parts.front()); });
  } else {
    json.objects("target", hit.parts, quote);
  }
}

void write_second_version(PresentationWriter& json, const SearchReply& reply) {
  const auto link = [&](std::string_view key, const std::string& url) {
    if (!url.empty()) json.object(key, [&] { json.identify(url, "", "AnnotationPage"); });
  };
  json.text("@context", second_context);
  json.identify(reply.id, "", "AnnotationPage");
  write_ignored(json, reply);
  if (reply.is_partial) {
    json.object("partOf", [&] {
      json.identify(reply.whole, "", "AnnotationCollection");
      if (reply.total) json.number("total", *reply.total);
      link("first", reply.whole + "&from=0");
      link("last", reply.last);
    });
    if (reply.start_index) json.number("startIndex", *reply.start_index);
  }
  link("next", reply.next);
  link("prev", reply.previous);
  write_matches(json, reply);
  json.single("annotations", [&] {
    json.text("type", "AnnotationPage");
    int number = 0;
    each_hit(json, "items", reply, [&](const PageHits& page, const Hit& hit) {
      json.text("id", fmt::format("{}#hit-{}", reply.id, ++number));
      write_context_of(json, page, hit);
    });
  });
}

}  // namespace

std::int64_t count_annotations(const PageHits& page) {
  std::unordered_set<std::string_view> names;
  for (const Hit& hit : page.hits) {
    for (const Passage& part : hit.parts) names.insert(part.name);
  }
  return std::ssize(names);
}

std::string search_json(const SearchReply& reply, const Addresses& urls) {
  PresentationWriter json(urls);
  json.object("", [&] {
    json.is_v2 ? write_first_version(json, reply) : write_second_version(json, reply);
  });
  return json.take();
}

std::string terms_json(const std::vector<Term>& terms, const SearchReply& about,
                       std::string_view service, const Addresses& urls) {
  PresentationWriter json(urls);
  json.object("", [&] {
    json.text("@context", json.either(first_context, second_context));
    json.identify(about.id, "search:TermList", "TermPage");
    write_ignored(json, about);
    json.objects(json.either("terms", "items"), terms, [&](const Term& term) {
      json.text(json.either("match", "value"), term.text);
      json.number(json.either("count", "total"), term.count);
      if (json.is_v2) json.text("url", fmt::format("{}?q={}", service, percent_encode(term.text)));
    });
  });
  return json.take();
}

}  // namespace platen::iiif
