#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "iiif/reading/remote.hpp"
#include "store/books/records.hpp"
#include "support/net/web_client.hpp"

namespace platen::indexer {

struct FetchedDocument {
  std::string name;   ///< The URL or path that it was asked for by.
  std::string place;  ///< Where it was found. What it refers to is relative to this.
  iiif::RemoteDocument document;
};

struct FetchedImage {
  std::string bytes;
  std::string url;
  std::vector<std::string> warnings;
  bool is_rendered = false;  ///< It was cut or put together here, and so is not what `url` gives.
};

/// Gets IIIF documents and images from the web or from files. Only a document that is itself a file
/// may refer to files. Thread-safe; failures throw Error.
class Fetcher {
 public:
  explicit Fetcher(const Settings::Fetch& settings) : web_(settings) {}

  /// `referrer` is the place of the document that names it, or empty for the user.
  FetchedDocument document(const std::string& name, const std::string& referrer = "");

  /// The manifest, or each one in a collection and below it, once. Stops when `visit` returns
  /// false.
  void each_manifest(const std::string& name, const std::string& referrer,
                     const std::function<bool(FetchedDocument)>& visit,
                     const std::function<void(store::Problem)>& report);

  void read_info(iiif::RemoteService& service, const std::string& referrer);

  /// Nothing if the server refuses this URL.
  std::optional<FetchedImage> image_at(const std::string& url, const std::string& referrer);

  /// The whole image, whatever its selection, at `size`, a parameter of the Image API, or whole if
  /// that is empty. If the service refuses, at the nearest size that it allows.
  FetchedImage whole_image(iiif::RemoteImage image, const std::string& referrer,
                           const std::string& size);

 private:
  WebClient::Fetched bytes_at(const std::string& name, const std::string& referrer,
                              std::string_view accept);

  WebClient web_;
};

/// What a user gives as a size, as the Image API spells it: empty for the whole image. Throws
/// Fault::bad_setting.
std::string size_parameter(std::string_view given);

/// The box that a size parameter asks for. A side that it leaves open is 0.
Size room_in(std::string_view size, Size whole);

}  // namespace platen::indexer
