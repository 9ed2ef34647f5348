#include "tests/indexer/extra_steps/known_words/step.hpp"

#include <cstdlib>
#include <fstream>
#include <iterator>
#include <set>
#include <sstream>

#include <unistd.h>

#include "indexer/text/step.hpp"
#include "indexer/worker/worker_tools.hpp"
#include "store/published/text.hpp"
#include "support/hash.hpp"

namespace platen::indexer {
namespace {

using Dictionary = std::set<std::string>;
using EachWord = std::istream_iterator<std::string>;

std::string dictionary_file() {
  const char* file = std::getenv("TEST_DICTIONARY");
  if (file == nullptr) fail(Fault::bad_setting, "TEST_DICTIONARY must name a file");
  return file;
}

/// Notes its process beside the dictionary, so that a test can count the loads.
std::unique_ptr<Dictionary> load_dictionary() {
  std::ofstream(dictionary_file() + ".loads", std::ios::app) << getpid() << '\n';
  std::ifstream file(dictionary_file());
  return std::make_unique<Dictionary>(EachWord(file), EachWord());
}

class KnownWordsStep final : public Step {
 public:
  KnownWordsStep()
      : Step({.id = store::StepId{40}, .name = "known_words", .needs = {text_step()}}) {}

  [[nodiscard]] std::string recipe(const Settings& /*settings*/) const override {
    return sha256_hex(read_file(dictionary_file()));
  }

  [[nodiscard]] StepOutcome run(const Assignment& assignment, WorkerTools& tools) const override {
    const auto& dictionary = tools.keep<Dictionary>("words", assignment.recipe, load_dictionary);
    const auto text = store::published_text_of(tools.state(), assignment.page);
    std::istringstream words(text ? text->plain() : "");
    std::string known;
    for (std::string word; words >> word;) {
      if (dictionary.contains('!' + word)) fail(Fault::damaged_file, "it has the word {}", word);
      if (dictionary.contains(word)) known += word + ' ';
    }
    return {{assignment.finished_with(known)}};
  }
};

}  // namespace

const Step* known_words_step() {
  static const KnownWordsStep step;
  return &step;
}

}  // namespace platen::indexer
