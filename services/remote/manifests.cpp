#include "services/remote/manifests.hpp"

#include "indexer/remote/import.hpp"
#include "services/access/policy.hpp"
#include "support/error.hpp"
#include "support/s3/location.hpp"
#include "support/text/strings.hpp"

namespace platen::services {
namespace {

indexer::FetchedDocument fetch(indexer::Fetcher& fetcher, const std::string& source) {
  try {
    return fetcher.document(source);
  } catch (const Error& error) {
    fail(Fault::system, "{}: {}", printable(source), error.what());
  }
}

}  // namespace

iiif::RemoteDocument fetch_manifest(const Settings& settings, const Principal& principal,
                                    const std::string& source) {
  require(principal, Action::administer);
  indexer::Fetcher fetcher(settings.fetch);
  return fetch(fetcher, source).document;
}

RemoteThumbnails choose_remote_thumbnails(const Settings& settings, const Principal& principal,
                                          const std::string& source, iiif::ThumbnailWish wish,
                                          bool follows_info) {
  require(principal, Action::administer);
  indexer::Fetcher fetcher(settings.fetch);
  const indexer::FetchedDocument manifest = fetch(fetcher, source);
  RemoteThumbnails result;
  if (follows_info) {
    wish.read_info = [&](iiif::RemoteService& service) {
      try {
        fetcher.read_info(service, manifest.place);
      } catch (const Error& error) {
        result.unread_services.push_back({service.base() + "info.json", error.what()});
      }
    };
  }
  result.document = iiif::thumbnails_json(manifest.document, wish);
  return result;
}

std::vector<store::Problem> import_books(const Settings& settings, const Principal& principal,
                                         const ImportRequest& request,
                                         const ImportObserver& observer) {
  require(principal, Action::administer);
  if (s3::is_url(request.library))
    fail(Fault::bad_setting,
         "platen import writes to a folder: copy that to the bucket afterwards");
  const std::string size = indexer::size_parameter(request.size);
  indexer::Fetcher fetcher(settings.fetch);
  std::vector<store::Problem> problems;
  const auto import_one = [&](const indexer::FetchedDocument& manifest) {
    try {
      observer.book_begins();
      const indexer::ImportOutcome outcome =
          indexer::import_book(fetcher, manifest, request.library, size, observer.show);
      observer.book_is_copied({outcome.folder, outcome.copied, outcome.kept, outcome.warnings});
      for (const auto& [page, cause] : outcome.problems)
        problems.push_back({manifest.name + ", " + page, cause});
    } catch (const Error& error) {
      if (error.fault() == Fault::disk_full) throw;
      problems.push_back({manifest.name, error.what()});
    }
    return true;
  };
  fetcher.each_manifest(request.source, "", import_one,
                        [&](store::Problem problem) { problems.push_back(std::move(problem)); });
  return problems;
}

}  // namespace platen::services
