// platen-step-results STATE STEP SUBJECT... prints a line for each page or book: the value that the
// step with this number has kept for it, or "none".

#include <iostream>
#include <span>

#include "store/catalogue/catalogue.hpp"
#include "store/jobs/step_results.hpp"
#include "store/state_folder.hpp"

int main(int argc, char** argv) try {
  using namespace platen::store;
  const std::vector<std::string> words(argv, argv + argc);
  const auto step = static_cast<StepId>(std::stoi(words.at(2)));
  Catalogue(StateFolder(words.at(1)).catalogue()).read([&](const Snapshot& now) {
    for (const std::string& subject : std::span(words).subspan(3))
      std::cout << step_result(now, step, subject).value_or(StepResult{.value = "none"}).value
                << '\n';
  });
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
