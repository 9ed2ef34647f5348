#include "indexer/remote/fetcher.hpp"

#include <algorithm>
#include <ranges>
#include <unordered_set>

#include "iiif/image/request.hpp"
#include "support/error.hpp"
#include "support/text/percent.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view any_json = "application/ld+json, application/json;q=0.9, */*;q=0.1";
constexpr std::string_view any_image = "image/jpeg, image/*;q=0.9, */*;q=0.1";

constexpr Pixels least_legible_side = 800;

fs::path file_named(const std::string& name, const std::string& referrer) {
  if (name.starts_with("file://")) return percent_decode(name.substr(7)).value_or(name.substr(7));
  if (contains(name, "://")) fail(Fault::system, "only http, https and local files can be read");
  return fs::path(referrer).parent_path() / name;
}

bool is_refusal(const Error& error) {
  return error.fault() == Fault::bad_request || error.fault() == Fault::not_found;
}

/// The best first.
std::vector<std::string> other_urls(const iiif::RemoteImage& image,
                                    const iiif::RemoteService& service, const std::string& size) {
  std::vector<std::string> urls;
  const Size whole = service.size.area() > 0 ? service.size : image.size;
  const Size wanted = whole.area() > 0 ? service.fitted(whole, room_in(size, whole)) : Size{};
  if (size.empty()) urls = {service.url("full", "max"), service.url("full", "full")};
  if (service.can_scale() && wanted.area() > 0)
    urls.push_back(service.url("full", service.spelled(wanted)));
  std::vector<Size> listed = service.sizes;
  std::ranges::sort(listed, {}, [&](Size each) {
    return std::abs(each.width - (wanted.area() > 0 ? wanted.width : INT32_MAX));
  });
  listed.resize(std::min<std::size_t>(listed.size(), 3));
  for (const Size each : listed) {
    urls.push_back(service.url("full", fmt::format("{},{}", each.width, each.height)));
    if (service.version < 3) urls.push_back(service.url("full", fmt::format("{},", each.width)));
  }
  if (!size.empty()) urls.push_back(image.url());
  // It may be a mere thumbnail, whose text would then pass for the page's.
  const bool is_small = image.is_derivative() && image.size.longer_side() < least_legible_side;
  if (!image.id.empty() && !is_small) urls.push_back(image.id);
  return urls;
}

}  // namespace

WebClient::Fetched Fetcher::bytes_at(const std::string& name, const std::string& referrer,
                                     std::string_view accept) {
  if (is_web_url(referrer) || is_web_url(name))
    return web_.get(resolve_url(referrer, name), accept);
  const fs::path file = file_named(name, referrer);
  std::error_code ignored;
  // A document must not make it read a device without end.
  if (!fs::is_regular_file(file, ignored) && (!referrer.empty() || !fs::is_fifo(file, ignored)))
    fail(Fault::not_found, "there is no such file");
  return {read_file(file), fs::absolute(file).lexically_normal()};
}

FetchedDocument Fetcher::document(const std::string& name, const std::string& referrer) {
  auto [bytes, place] = bytes_at(name, referrer, any_json);
  return {name, std::move(place), iiif::read_document(std::move(bytes))};
}

void Fetcher::each_manifest(const std::string& name, const std::string& referrer,
                            const std::function<bool(FetchedDocument)>& visit,
                            const std::function<void(store::Problem)>& report) {
  constexpr std::size_t most_members = 1'000'000;
  std::vector<std::pair<std::string, std::string>> waiting{{name, referrer}};
  std::unordered_set<std::string> seen;
  for (bool is_first = true; !waiting.empty(); is_first = false) {
    auto [next, from] = std::move(waiting.back());
    waiting.pop_back();
    std::optional<FetchedDocument> found;
    try {
      // A relative name may stand in several collections, for different manifests.
      if (!is_first && !is_web_url(next))
        next = is_web_url(from) ? resolve_url(from, next)
                                : file_named(next, from).lexically_normal().string();
      if (!seen.insert(next).second) continue;
      if (seen.size() > most_members) {
        report({name, "it has more than a million members"});
        return;
      }
      found = document(next, is_first || is_web_url(from) ? from : "./");
    } catch (const Error& error) {
      report({next, error.what()});
      continue;
    }
    const std::vector<std::string>& members = found->document.members;
    if (is_first && found->document.is_collection && members.empty())
      report({next, "it is a collection without members"});
    for (const std::string& member : members | std::views::reverse)
      waiting.emplace_back(member, found->place);
    if (!found->document.is_collection && !visit(std::move(*found))) return;
  }
}

void Fetcher::read_info(iiif::RemoteService& service, const std::string& referrer) {
  iiif::read_info(bytes_at(service.base() + "info.json", referrer, any_json).bytes, service);
}

std::optional<FetchedImage> Fetcher::image_at(const std::string& url, const std::string& referrer) {
  try {
    return FetchedImage{bytes_at(url, referrer, any_image).bytes, url};
  } catch (const Error& error) {
    if (!is_refusal(error)) throw;
    return std::nullopt;
  }
}

FetchedImage Fetcher::whole_image(iiif::RemoteImage image, const std::string& referrer,
                                  const std::string& size) {
  // The id may give the selection, which would then be cut out twice.
  if (image.service && image.selection.is_for_service() &&
      image.id.starts_with(image.service->base()))
    image.id.clear();
  image.selection = {};
  const std::string asked = image.url(size);
  std::string cause;
  try {
    return {bytes_at(asked, referrer, any_image).bytes, asked};
  } catch (const Error& error) {
    if (!image.service || !is_refusal(error)) throw;
    cause = error.what();
  }
  iiif::RemoteService service = image.service.value_or(iiif::RemoteService{});
  try {
    read_info(service, referrer);
  } catch (const Error&) {
    cause += ", also for its info.json";
  }
  std::unordered_set<std::string> tried{asked};
  for (const std::string& url : other_urls(image, service, size)) {
    auto other = tried.insert(url).second ? image_at(url, referrer) : std::nullopt;
    if (!other) continue;
    other->warnings = {fmt::format("{} for {}, so another size was read", cause, asked)};
    return std::move(*other);
  }
  fail(Fault::system, "{}, and gives no other size", cause);
}

std::string size_parameter(std::string_view given) {
  std::string size = to_lower(trim(given));
  if (size.empty() || size == "full" || size == "max") return "";
  if (const auto sides = split(size, 'x'); sides.size() <= 2 && parse_integer(sides.front()))
    size = fmt::format("!{},{}", sides.front(), sides.back());
  try {
    std::ignore = iiif::parse_image_request(iiif::Version::v3, "full", size, "0", "default.jpg");
  } catch (const Error&) {
    fail(Fault::bad_setting, R"(--size must be like 2000x3000, "2000,", pct:50 or max, not "{}")",
         printable(given));
  }
  return size;
}

Size room_in(std::string_view size, Size whole) {
  if (size.starts_with("pct:"))
    return {whole.width * parse_integer(split(size.substr(4), '.')[0]).value_or(100) / 100, 0};
  const auto sides = split(trim(size, "!^"), ',');
  return {parse_integer(sides.front()).value_or(0), parse_integer(sides.back()).value_or(0)};
}

}  // namespace platen::indexer
