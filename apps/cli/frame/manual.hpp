#pragma once

#include <string>
#include <vector>

namespace vorotide::cli {

/// What the commands declare, as plain text.
struct Manual {
  struct Argument {
    /// The option's names with their dashes. A positional argument has none.
    std::vector<std::string> names;
    /// The names of its values, such as "A B C D". A flag has none.
    std::string values;
    std::string help;
    std::string group;
    /// The words that the option accepts, separated by spaces, if it takes one of a fixed list.
    std::string choices;
    bool is_required = false;
  };

  struct Section {
    std::string command;
    std::string summary;
    std::vector<Argument> arguments;
    /// Lines to show as they are.
    std::string footer;
  };

  std::string summary;
  std::vector<Section> sections;
};

/// Returns the manual page vorotide(1) in roff.
std::string man_page(const Manual& manual);

std::string bash_completion(const Manual& manual);
std::string zsh_completion(const Manual& manual);

}  // namespace vorotide::cli
