#pragma once

#include <string>
#include <vector>

namespace platen::services {

/// Each role may do all that the one before it may.
enum class Role {
  visitor,        ///< Has not logged in.
  reader,         ///< Has logged in.
  editor,         ///< Reviews books and curates the gallery.
  administrator,  ///< Also runs the server.
};

/// The person or program that asks for something. The server makes one for each request, and every
/// service takes it. As constructed by default, it is an anonymous visitor.
struct Principal {
  std::string name;  ///< Recorded as the author of changes. Empty if it is not known.
  Role role = Role::visitor;
  std::vector<std::string> groups;
  std::string address;  ///< The client's IP address. Empty on the command line.
  bool has_accepted_terms = false;

  /// Whoever runs a command can write to the state folder, and so is an administrator.
  static Principal of_command_line() { return {"command line", Role::administrator}; }

  /// Whether it has shown nothing that any other visitor would lack.
  [[nodiscard]] bool is_anonymous() const { return role == Role::visitor && !has_accepted_terms; }
};

}  // namespace platen::services
