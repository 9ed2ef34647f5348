#include "indexer/corpus/page_log.hpp"

#include <fstream>

#include <fcntl.h>
#include <nlohmann/json.hpp>
#include <sys/file.h>
#include <unistd.h>

#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/io/atomic_file.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

using Json = nlohmann::ordered_json;

std::string text_in(const Json& record, const char* field) {
  const auto found = record.find(field);
  return found != record.end() && found->is_string() ? found->get<std::string>() : "";
}

}  // namespace

PageLog::PageLog(const std::filesystem::path& file) {
  if (file.has_parent_path()) make_folders(file.parent_path());
  file_ = Descriptor(open(file.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666));
  if (!file_) fail_with_errno("cannot open " + file.string());
  if (!std::filesystem::is_regular_file(file))
    fail(Fault::bad_setting, "--out must be a file, since the next run reads it");
  if (flock(file_.get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    fail(Fault::conflict, "another run is still writing {}", file.string());
  taken_.script("CREATE TABLE taken(page TEXT PRIMARY KEY) WITHOUT ROWID");
  taken_.transaction([&] { read_earlier_runs(file); });
}

void PageLog::read_earlier_runs(const std::filesystem::path& file) {
  std::ifstream in(file, std::ios::binary);
  bool has_records = false;
  for (std::string line; std::getline(in, line);) {
    const bool is_ended = !in.eof();
    const Json record = Json::parse(line, nullptr, false);
    has_records = has_records || record.contains("canvas_id");
    // After a power cut, the end of a file may be zeros.
    const bool is_torn =
        !is_ended && record.is_discarded() && (has_records || line[0] == '{' || line[0] == '\0');
    if (is_torn) {
      if (ftruncate(file_.get(), static_cast<off_t>(size_)) != 0)
        fail_with_errno("cannot repair the output");
      return;
    }
    if (!has_records && !trim(line).empty())
      fail(Fault::conflict, "{} is left alone, since it is not an output of platen ocr",
           file.string());
    size_ += line.size() + (is_ended ? 1 : 0);
    if (!is_ended) write("\n");
    if (record.is_object() && (!record.contains("errors") || record.at("errors").empty()))
      insert(text_in(record, "manifest_url"), text_in(record, "canvas_id"),
             text_in(record, "engine_config"));
  }
  if (in.bad()) fail_with_errno("cannot read " + file.string());
}

bool PageLog::insert(std::string_view manifest, std::string_view canvas, std::string_view config) {
  const std::string key =
      sha256_hex(fmt::format("{}\n{}\n{}", manifest, canvas, config)).substr(0, 32);
  bool is_new = false;
  taken_.run("INSERT OR IGNORE INTO taken VALUES (?) RETURNING 1", {key},
             [&](const store::sqlite::Row&) { is_new = true; });
  return is_new;
}

bool PageLog::claim(const PageRecord& record) {
  const std::scoped_lock lock(mutex_);
  return insert(record.row.manifest_url, record.canvas_id, record.result.engine_config);
}

void PageLog::write(std::string_view bytes) {
  if (!write_all(file_, size_, bytes) || fdatasync(file_.get()) != 0)
    fail_with_errno("cannot write the output");
  size_ += bytes.size();
}

void PageLog::append(const PageRecord& record, bool with_data) {
  const OcrResult& result = record.result;
  Json json{{"manifest_url", record.row.manifest_url},
            {"ark", record.row.ark},
            {"source_metadata_id", record.row.source_metadata_id},
            {"canvas_id", record.canvas_id},
            {"page_index", record.page_index},
            {"image_url", record.image_url.empty() ? Json() : Json(record.image_url)},
            {"engine", result.engine},
            {"engine_config", result.engine_config},
            {"text", result.text}};
  if (!record.page_label.empty()) json["page_label"] = record.page_label;
  if (!result.engine_version.empty()) json["engine_version"] = result.engine_version;
  if (!result.model_ids.empty()) json["model_ids"] = result.model_ids;
  if (result.elapsed_ms > 0) json["elapsed_ms"] = result.elapsed_ms;
  if (!result.warnings.empty()) json["warnings"] = result.warnings;
  if (!record.error.empty()) json["errors"] = Json::array({record.error});
  if (with_data && result.data.size.area() > 0)
    json["data"] = Json::parse(iiif::to_json(result.data));
  const std::string line = json.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
  const std::scoped_lock lock(mutex_);
  write(line);
}

}  // namespace platen::indexer
