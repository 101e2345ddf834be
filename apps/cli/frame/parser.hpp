#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>
#include <vorotide/io/file/output_file.hpp>

namespace CLI {  // NOLINT(readability-identifier-naming)
class App;
class Option;
}  // namespace CLI

namespace vorotide::cli {

/// Refines an option just declared.
class Option {
 public:
  explicit Option(CLI::Option* option) : option_(option) {}

  Option required() const;
  Option excludes(Option other) const;
  Option needs(Option other) const;
  Option one_of(const std::vector<std::string>& words) const;

 private:
  CLI::Option* option_;
};

/// Declares a command's arguments. This is a thin wrapper of CLI11, which would be too slow to
/// compile in every command. It also parses numbers itself, since CLI11 rounds them twice.
///
/// A `name` without dashes is positional. `values` names the values in the help, as in "A B C D".
/// Targets keep their value when the option is absent. All numbers are finite.
class Parser {
 public:
  using Path = std::filesystem::path;
  using Numbers = std::vector<double>;
  using NamedNumbers = std::pair<std::string, Numbers>;

  explicit Parser(CLI::App& app) : app_(&app) {}

  /// The heading in the help for the options that follow.
  void group(std::string heading) { group_ = std::move(heading); }
  /// Text at the end of the help, such as examples.
  void footer(const std::string& text);

  Option flag(const std::string& name, bool& target, const std::string& help);
  Option text(const std::string& name, const std::string& values, std::string& target,
              const std::string& help);
  /// The same for an option that may be repeated.
  Option texts(const std::string& name, const std::string& values, std::vector<std::string>& target,
               const std::string& help);
  /// An option that takes exactly `count` words.
  Option words(const std::string& name, const std::string& values, std::vector<std::string>& target,
               int count, const std::string& help);
  /// A positional argument that takes one or more words.
  Option files(const std::string& name, std::vector<std::string>& target, const std::string& help);
  Option integer(const std::string& name, const std::string& values, std::int64_t& target,
                 std::int64_t least, std::int64_t most, const std::string& help);
  Option number(const std::string& name, const std::string& values, std::optional<double>& target,
                const std::string& help);
  /// An option that takes a list of numbers, whose length must be one of `counts`.
  Option numbers(const std::string& name, const std::string& values, Numbers& target,
                 const std::vector<int>& counts, const std::string& help);
  /// The same for an option that may be repeated. Each use adds one list to `target`.
  Option numbers(const std::string& name, const std::string& values, std::vector<Numbers>& target,
                 const std::vector<int>& counts, const std::string& help);
  /// The same for options whose order among each other matters. `take` is called as each is read.
  Option numbers(const std::string& name, const std::string& values,
                 const std::function<void(Numbers)>& take, const std::vector<int>& counts,
                 const std::string& help);
  /// An option that takes a word and then `count` numbers. It may be repeated.
  Option named_numbers(const std::string& name, const std::string& values,
                       std::vector<NamedNumbers>& target, int count, const std::string& help);

  /// Declares --tolerance, from 0 to 0.1. `scale` says in the help what the tolerance is a share
  /// of.
  Option tolerance(double& target, const std::string& scale);
  /// Declares -o, which may be repeated. Outputs are checked before the command runs: any other
  /// extension than these is bad usage, and a file that cannot be made is a failed write.
  Option outputs(std::vector<Path>& target, const std::vector<std::string>& extensions);
  /// The same under another name.
  Option outputs(const std::string& name, std::vector<Path>& target,
                 const std::vector<std::string>& extensions, const std::string& help);

  /// Joins the numbers after each option that takes several into one argument. CLI11 then takes
  /// neither "-.5" for an option, nor a file name after four numbers for a fifth number.
  std::vector<std::string> join_numbers(const std::vector<std::string>& arguments) const;
  /// Throws unless every output can be written. Makes the folders of OpenFOAM cases through
  /// `folders`, whose destructor removes those that are still empty.
  void check_outputs(detail::NewFolders& folders) const;

 private:
  struct NumberList {
    std::string option;
    int most;
    bool has_name = false;
  };
  using Take = std::function<void(const std::string&)>;
  CLI::Option* add(const std::string& name, const std::string& values, const Take& take,
                   const std::string& help);
  CLI::Option* add_numbers(const std::string& name, const std::string& values,
                           const std::function<void(Numbers)>& take, const std::vector<int>& counts,
                           const std::string& help);

  CLI::App* app_;
  std::string group_ = "Options";
  std::vector<NumberList> number_lists_;
  std::vector<const std::vector<Path>*> outputs_;
};

/// Parses the arguments after the program's name, runs the command and returns the exit status.
/// Only the main program passes `dropin_help`, which returns the help of `voro++`. It then lists
/// that command, and has --manual and --completion.
int run_command_line(const std::string& program, const std::vector<std::string>& arguments,
                     std::string (*dropin_help)() = nullptr);

/// Parses the whole text as a finite number, correctly rounded. Returns nothing if it is not one.
std::optional<double> to_number(std::string_view text);

/// Returns the extension in lower case, with its dot.
std::string extension_of(const std::filesystem::path& path);

}  // namespace vorotide::cli
