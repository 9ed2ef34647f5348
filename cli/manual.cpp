#include "cli/manual.hpp"

#include <iostream>

namespace platen::cli {
namespace {

std::vector<const CLI::App*> commands_of(const CLI::App& app) {
  return app.get_subcommands([](const CLI::App* each) { return !each->get_group().empty(); });
}

std::vector<const CLI::Option*> options_of(const CLI::App& app) {
  return app.get_options([](const CLI::Option* each) { return !each->get_group().empty(); });
}

std::string roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char c : text) {
    if (c == '-' || c == '\\') escaped += '\\';
    escaped += c == '\\' ? 'e' : c;
  }
  return escaped;
}

void print_manual(const CLI::App& app, const std::string& words) {
  for (const CLI::App* command : commands_of(app)) {
    const std::string own = words + ' ' + command->get_name();
    std::cout << ".SS \"" << roff(own) << "\"\n" << roff(command->get_description()) << '\n';
    for (const CLI::Option* option : options_of(*command)) {
      if (option == command->get_help_ptr()) continue;
      const bool takes_value = option->nonpositional() && option->get_items_expected_max() > 0;
      std::cout << ".TP\n.B " << roff(option->get_name(true, !option->get_positional()))
                << (takes_value && !option->get_positional() ? " \\fIVALUE\\fR\n" : "\n")
                << roff(option->get_description()) << '\n';
    }
    print_manual(*command, own);
  }
}

void print_completions(const CLI::App& app, const std::vector<std::string>& words) {
  const CLI::App* command = &app;
  for (const std::string& word : words) {
    for (const CLI::App* inner : commands_of(*command)) {
      if (inner->get_name() == word) command = inner;
    }
  }
  for (const CLI::App* inner : commands_of(*command)) std::cout << inner->get_name() << '\n';
  for (const CLI::Option* option : options_of(*command)) {
    for (const std::string& name : option->get_lnames()) std::cout << "--" << name << '\n';
  }
}

}  // namespace

void add_manual(CLI::App& app) {
  app.add_subcommand("manual")->group("")->callback([&] { print_manual(app, "platen"); });
  const auto words = std::make_shared<std::vector<std::string>>();
  CLI::App& complete = *app.add_subcommand("complete")->group("");
  complete.add_option("WORD", *words);
  complete.callback([&app, words] { print_completions(app, *words); });
}

}  // namespace platen::cli
