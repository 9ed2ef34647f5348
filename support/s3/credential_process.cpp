#include "support/s3/credential_process.hpp"

#include <thread>

#include <nlohmann/json.hpp>
#include <sys/mman.h>
#include <unistd.h>

#include "support/error.hpp"
#include "support/log.hpp"
#include "support/process/child_process.hpp"
#include "support/s3/key_services.hpp"
#include "support/text/strings.hpp"

namespace platen::s3 {
namespace {

constexpr off_t longest_output = 64 << 10;
constexpr std::size_t longest_complaint = 300;

/// A file in memory, for one of the program's standard streams.
class Capture {
 public:
  Capture() : file_(memfd_create("credential_process", MFD_CLOEXEC)) {
    if (!file_) fail_with_errno("cannot make a file in memory");
  }

  [[nodiscard]] int descriptor() const { return file_.get(); }
  [[nodiscard]] bool is_too_long() const {
    return lseek(file_.get(), 0, SEEK_CUR) > longest_output;
  }
  [[nodiscard]] std::string text() const {
    std::string bytes(longest_output, '\0');
    bytes.resize(std::max<ssize_t>(pread(file_.get(), bytes.data(), bytes.size(), 0), 0));
    return bytes;
  }

 private:
  Descriptor file_;
};

std::string output_of(const std::vector<std::string>& words, Moment timeout) {
  const Capture input;
  const Capture output;
  const Capture errors;
  Process process(words.front(), {words.begin() + 1, words.end()},
                  {input.descriptor(), output.descriptor(), errors.descriptor()});
  for (const Moment deadline = uptime() + timeout; !process.has_ended();) {
    if (uptime() > deadline)
      fail(Fault::busy, "it has not ended after {} seconds (s3.timeout_seconds)",
           timeout / one_second);
    if (output.is_too_long() || errors.is_too_long()) fail(Fault::busy, "it prints too much");
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  const std::string failure = process.wait();
  if (failure.empty()) return output.text();
  const std::string complaint = printable(trim(errors.text()).substr(0, longest_complaint));
  if (!complaint.empty()) log::warning("credential_process: " + complaint);
  fail(Fault::busy, "it has failed ({})", failure);
}

}  // namespace

std::vector<std::string> command_words(std::string_view command) {
  std::vector<std::string> words;
  bool is_in_word = false;
  char quote = 0;
  for (std::size_t at = 0; at < command.size(); ++at) {
    const char c = command[at];
    const bool is_gap = quote == 0 && (c == ' ' || c == '\t');
    if (!std::exchange(is_in_word, !is_gap) && !is_gap) words.emplace_back();
    if (is_gap) continue;
    const char next = at + 1 < command.size() ? command[at + 1] : '\0';
    const bool escapes = quote == 0 ? next != '\0' : quote == '"' && (next == '"' || next == '\\');
    if (c == '\\' && escapes) {
      words.back() += command[++at];
    } else if (quote == 0 && (c == '"' || c == '\'')) {
      quote = c;
    } else if (c == quote) {
      quote = 0;
    } else {
      words.back() += c;
    }
  }
  if (quote != 0 || words.empty())
    fail(Fault::bad_setting, "credential_process must be a command, with its quotes closed");
  return words;
}

Credentials process_keys(const std::vector<std::string>& words, Moment timeout) try {
  const std::string output = output_of(words, timeout);
  const auto json = nlohmann::json::parse(output, nullptr, false);
  if (!json.contains("Version") || json["Version"] != 1)
    fail(Fault::busy, "it does not print JSON with \"Version\": 1");
  Credentials keys = keys_in_json(output);
  // Keys without an end are lasting ones, and the program may be slow or ask for a password.
  if (keys.expires_at == 0) keys.expires_at = now() + (365 * one_day);
  return keys;
} catch (const Error& error) {
  fail(Fault::busy, "credential_process gives no keys: {}", error.what());
}

}  // namespace platen::s3
