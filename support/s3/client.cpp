#include "support/s3/client.hpp"

#include <algorithm>
#include <array>

#include <curl/curl.h>
#include <openssl/evp.h>

#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/s3/reply_xml.hpp"
#include "support/text/base64.hpp"
#include "support/text/percent.hpp"
#include "support/text/strings.hpp"

namespace platen::s3 {
namespace {

constexpr std::uint64_t least_part_size = 32 << 20;
constexpr std::uint64_t most_parts = 10'000;
constexpr std::size_t keys_a_page = 1000;

std::string unquoted(std::string_view etag) {
  if (etag.starts_with("W/")) etag.remove_prefix(2);
  return std::string(trim(etag, "\""));
}

/// The size of the whole object, from a reply that has all or a part of it.
std::uint64_t size_in(const HttpReply& reply) {
  if (reply.status != 206) return reply.body.size();
  return parse_integer(split(reply.header("Content-Range"), '/').back()).value_or(0);
}

Object object_in(const HttpReply& reply, const Location& location) {
  const std::time_t seconds =
      curl_getdate(std::string(reply.header("Last-Modified")).c_str(), nullptr);
  return {location, size_in(reply), unquoted(reply.header("ETag")),
          std::max<Moment>(seconds, 0) * one_second};
}

/// In a listing that is URL-encoded, a plus is a space.
std::string key_in(std::string text, const Element& page) {
  if (page.at("EncodingType") != "url") return text;
  std::ranges::replace(text, '+', ' ');
  return percent_decode(text).value_or(text);
}

void add_entries(const Element& page, const std::string& bucket, Client::Listing& listing) {
  for (const Element& entry : page.children) {
    if (entry.name == "CommonPrefixes") {
      std::string key = key_in(entry.at("Prefix"), page);
      if (key.ends_with('/')) key.pop_back();
      listing.folders.push_back({bucket, std::move(key)});
    } else if (entry.name == "Contents") {
      Object object{{bucket, key_in(entry.at("Key"), page)},
                    static_cast<std::uint64_t>(parse_integer(entry.at("Size")).value_or(0)),
                    unquoted(entry.at("ETag")),
                    parse_iso_time(entry.at("LastModified"))};
      // Consoles mark a folder with such an object.
      if (!object.location.key.ends_with('/')) listing.objects.push_back(std::move(object));
    }
  }
}

Request writing(const Location& location, std::string method, std::string body) {
  const char* type = location.key.ends_with(".json") ? "application/json" : "binary/octet-stream";
  return {location, std::move(method), {}, {{"Content-Type", type}}, std::move(body)};
}

/// A bucket with Object Lock refuses content without a checksum, and the signature's does not
/// count. Content-MD5 is the one that all stores know.
Request uploading(const Location& location, std::string content) {
  std::array<unsigned char, 16> md5{};
  const bool has_md5 =  // OpenSSL lacks it in FIPS mode.
      EVP_Digest(content.data(), content.size(), md5.data(), nullptr, EVP_md5(), nullptr) == 1;
  Request request = writing(location, "PUT", std::move(content));
  if (has_md5)
    request.headers.emplace_back("Content-MD5", base64(std::string(md5.begin(), md5.end())));
  return request;
}

HttpReply succeeded(HttpReply reply, const Location& location) {
  if (reply.status >= 300)
    fail(Fault::busy, "the bucket {} refuses to store: status {}", location.bucket, reply.status);
  return reply;
}

}  // namespace

FileStamp Object::stamp() const {
  const std::int64_t nanoseconds = modified_at * 1'000'000;
  return {std::stoull(sha256_hex(etag).substr(0, 15), nullptr, 16), size, nanoseconds, nanoseconds};
}

std::optional<Object> Client::find(const Location& location) {
  // Not HEAD, whose 404 does not tell a missing object from a missing bucket or a broken proxy.
  HttpReply reply = transport_.send({.object = location, .headers = {{"Range", "bytes=0-0"}}});
  if (reply.status == 416) reply = transport_.send({location});  // It is empty.
  return reply.status < 300 ? std::optional(object_in(reply, location)) : std::nullopt;
}

std::optional<std::string> Client::get(const Location& location) {
  HttpReply reply = transport_.send({location});
  return reply.status < 300 ? std::optional(std::move(reply.body)) : std::nullopt;
}

std::optional<std::string> Client::get_range(const Object& object, std::uint64_t offset,
                                             std::uint64_t count) {
  Request request{.object = object.location,
                  .headers = {{"Range", fmt::format("bytes={}-{}", offset, offset + count - 1)}},
                  .most_bytes = count};
  if (!object.etag.empty()) request.headers.emplace_back("If-Match", '"' + object.etag + '"');
  HttpReply reply = transport_.send(std::move(request));
  // Not every store heeds If-Match.
  if (reply.status >= 300 || size_in(reply) != object.size ||
      (!object.etag.empty() && unquoted(reply.header("ETag")) != object.etag))
    return std::nullopt;
  if (reply.body.size() != count)
    fail(Fault::busy, "the bucket {} does not send the range asked for", object.location.bucket);
  return std::move(reply.body);
}

Client::Listing Client::list(const Location& folder, Depth depth, std::string_view start,
                             std::size_t enough) {
  Request request{.object = {folder.bucket},
                  .query = {{"list-type", "2"},
                            {"encoding-type", "url"},
                            {"max-keys", std::to_string(std::min(enough, keys_a_page))},
                            {"prefix", folder.prefix().append(start)}}};
  if (depth == Depth::one_level) request.query["delimiter"] = "/";
  Listing listing;
  for (;;) {
    const Element page = Element::parse(transport_.send(request).body);
    const std::string next = page.at("NextContinuationToken");
    const bool has_more = page.at("IsTruncated") == "true";
    // To take it for the end would withdraw books.
    if (page.name != "ListBucketResult" ||
        (has_more && (next.empty() || next == request.query["continuation-token"])))
      fail(Fault::busy, "the bucket {} gives a listing that is damaged or cut short",
           folder.bucket);
    add_entries(page, folder.bucket, listing);
    if (!has_more || listing.objects.size() + listing.folders.size() >= enough) return listing;
    request.query["continuation-token"] = next;
  }
}

void Client::put(const Location& location, const ByteSource& content) {
  if (content.size() > least_part_size) {
    put_in_parts(location, content);
  } else {
    succeeded(transport_.send(uploading(location, content.read(0, content.size()))), location);
  }
}

void Client::put_in_parts(const Location& location, const ByteSource& content) {
  const auto send = [&](Request request, decltype(Request::query) query) {
    request.query = std::move(query);
    return succeeded(transport_.send(std::move(request)), location);
  };
  const std::string id =
      Element::parse(send(writing(location, "POST", ""), {{"uploads", ""}}).body).at("UploadId");
  try {
    const std::uint64_t part_size = std::max(least_part_size, (content.size() / most_parts) + 1);
    std::string parts;
    for (std::uint64_t offset = 0; offset < content.size(); offset += part_size) {
      const std::string number = std::to_string(1 + (offset / part_size));
      const HttpReply reply = send(
          uploading(location, content.read(offset, std::min(part_size, content.size() - offset))),
          {{"partNumber", number}, {"uploadId", id}});
      parts += fmt::format("<Part><PartNumber>{}</PartNumber><ETag>{}</ETag></Part>", number,
                           reply.header("ETag"));
    }
    send(writing(location, "POST",
                 "<CompleteMultipartUpload>" + parts + "</CompleteMultipartUpload>"),
         {{"uploadId", id}});
  } catch (const Error&) {
    // Its parts are billed until then. If this fails too, it has the same cause.
    transport_.send({location, "DELETE", {{"uploadId", id}}});
    throw;
  }
}

bool Client::copy(const Location& from, const Location& to) {
  std::string source = '/' + from.bucket;
  for (const std::string_view name : split(from.key, '/')) source += '/' + percent_encode(name);
  Request request = writing(to, "PUT", "");
  request.headers.emplace_back("x-amz-copy-source", source);
  return transport_.send(std::move(request)).status < 300;
}

void Client::remove(const Location& location) {
  transport_.send({location, "DELETE"});
}

}  // namespace platen::s3
