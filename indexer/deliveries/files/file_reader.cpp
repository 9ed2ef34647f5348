#include "indexer/deliveries/files/file_reader.hpp"

#include <algorithm>

#include "store/library/names.hpp"
#include "support/error.hpp"

namespace platen::indexer {

store::LocatedPage FileReader::open(const LibraryFile& file,
                                    std::shared_ptr<const StampedSource> if_open) {
  store::LocatedPage opened{file.source(), std::move(if_open)};
  const auto open_now = [&] {
    if (!opened.file) opened.file = library().open_file(opened.source.file);
    if (!opened.file || opened.file->stamp() != file.stamp) fail(Fault::changed, "it is changing");
    return opened;
  };
  if (!store::is_named_as_zip(opened.source.file)) return open_now();
  // In a bucket, each opening would be a request.
  const auto& zip = tools_->keep<store::LocatedPage>(
      "zip", file.stamp.text() + opened.source.file,
      [&] { return std::make_unique<store::LocatedPage>(open_now()); });
  return {file.source(), zip.file};
}

std::shared_ptr<const ByteSource> FileReader::bytes_of(const LibraryFile& file) {
  return opener().bytes_of(open(file));
}

std::string description_in(const ByteSource& file) {
  constexpr std::uint64_t most_mb = 64;
  if (file.size() > most_mb << 20)
    fail(Fault::damaged_file, "it is too large: the limit is {} MB", most_mb);
  return file.read(0, file.size());
}

std::string FileReader::text_of(const LibraryFile& file) {
  return description_in(*bytes_of(file));
}

std::optional<std::string> FileReader::failure_of(const std::string& source,
                                                  const std::function<void()>& step) {
  const auto refused = std::ranges::find(refused_, source, &store::Problem::source);
  if (refused != refused_.end()) return refused->cause;
  try {
    tools_->announce(source);
    step();
    return std::nullopt;
  } catch (const Error& error) {
    if (error.fault() != Fault::damaged_file && error.fault() != Fault::system) throw;
    has_met_passing_failure_ |= error.fault() == Fault::system;
    return error.what();
  }
}

std::shared_ptr<const Parsed<TomlFile>> FileReader::toml(const LibraryFile& file) {
  return parsed<TomlFile>(file, 64, [&] { return read_toml_file(text_of(file)); });
}

}  // namespace platen::indexer
