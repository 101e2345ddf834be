#include <fmt/format.h>
#include <fmt/ranges.h>
#include <tbb/global_control.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <charconv>
#include <cmath>
#include <vorotide/apps/cli/frame/command.hpp>
#include <vorotide/apps/cli/frame/manual.hpp>
#include <vorotide/io/cgns/cgns_file.hpp>
#include <vorotide/io/file/output_file.hpp>
#include <vorotide/io/text/double_chars.hpp>

namespace vorotide::cli {

namespace {

double required_number(const std::string& option, std::string_view text) {
  const std::optional<double> value = to_number(text);
  if (!value) throw UsageError(fmt::format("{}: '{}' is not a finite number", option, text));
  return *value;
}

constexpr const char* program_summary =
    "Exact Voronoi and power diagrams, and a toolkit for convex cells.";
constexpr const char* dropin_summary = "Stand in for Voro++, with its arguments and files";

void declare_common(Parser& parser, bool& json, std::int64_t& threads) {
  parser.group("Options");
  parser.flag("--json", json, "Print one JSON object in place of the summary");
  parser.integer("--threads", "N", threads, 1, 4096, "Use at most N threads (default: all)");
}

Manual::Argument argument_of(const CLI::Option& option) {
  Manual::Argument argument = {.values = option.get_option_text(),
                               .help = option.get_description(),
                               .group = option.get_group(),
                               .is_required = option.get_required()};
  for (const std::string& name : option.get_snames()) argument.names.push_back("-" + name);
  for (const std::string& name : option.get_lnames()) argument.names.push_back("--" + name);
  // Later versions of CLI11 put --help and --version into a group of this name.
  if (argument.group == "OPTIONS") argument.group = "Options";
  if (argument.names.empty()) {
    argument.values = option.get_name() + (option.get_expected_max() > 1 ? "..." : "");
    argument.group = "Arguments";
  }
  // CLI11 appends the description of a check, which one_of() sets, to the name of the type.
  const std::string type = option.get_type_name();
  if (const std::size_t colon = type.find(':'); colon != std::string::npos) {
    argument.choices = type.substr(colon + 1);
  }
  return argument;
}

std::string help_entry(const std::string& name, std::string_view help) {
  constexpr std::size_t width = 30;
  const std::string next_line = "\n" + std::string(width + 2, ' ');
  std::string entry = fmt::format("  {:{}}{}", name, width, name.size() < width ? "" : next_line);
  for (const char letter : help) entry += letter == '\n' ? next_line : std::string(1, letter);
  return entry + '\n';
}

/// The text of --help. CLI11's own layout changes with its version, and may reflow the examples.
std::string help_text(const CLI::App* app, const std::string& name, CLI::AppFormatMode /*mode*/) {
  std::string usage = name + " [OPTIONS]";
  std::vector<std::pair<std::string, std::string>> groups = {{"Arguments", ""}};
  const auto add = [&](const std::string& heading, const std::string& entry) {
    auto group = std::ranges::find(groups, heading, &std::pair<std::string, std::string>::first);
    if (group == groups.end()) group = groups.emplace(group, heading, "");
    group->second += entry;
  };
  for (const CLI::Option* option : app->get_options()) {
    const Manual::Argument argument = argument_of(*option);
    std::string words = fmt::format("{}", fmt::join(argument.names, ","));
    words += (words.empty() || argument.values.empty() ? "" : " ") + argument.values;
    if (argument.names.empty()) usage += argument.is_required ? " " + words : " [" + words + "]";
    add(argument.group, help_entry(words, argument.help));
  }
  for (const CLI::App* command : app->get_subcommands({})) {
    add("Commands", help_entry(command->get_name(), command->get_description()));
  }
  if (app->get_parent() == nullptr) usage += " [COMMAND]";

  std::string text = fmt::format("{}\nUsage: {}\n", app->get_description(), usage);
  for (const auto& [heading, entries] : groups) {
    if (!entries.empty()) text += fmt::format("\n{}:\n{}", heading, entries);
  }
  return app->get_footer().empty() ? text : fmt::format("{}\n{}\n", text, app->get_footer());
}

Manual program_manual(const std::string& dropin_help) {
  Manual manual = {.summary = program_summary};
  for (const CommandEntry& entry : commands()) {
    CLI::App app;
    Parser parser(app);
    const std::unique_ptr<Command> command = entry.make();
    command->declare(parser);
    bool json = false;
    std::int64_t threads = 0;
    declare_common(parser, json, threads);
    manual.sections.push_back(
        {std::string(entry.name), std::string(entry.summary), {}, app.get_footer()});
    for (CLI::Option* option : app.get_options()) {
      manual.sections.back().arguments.push_back(argument_of(*option));
    }
  }
  manual.sections.push_back({"voro++", dropin_summary, {}, dropin_help});
  return manual;
}

}  // namespace

std::optional<double> to_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const auto [end, error] =
      detail::double_from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) return {};
  return value;
}

std::string extension_of(const std::filesystem::path& path) {
  return CLI::detail::to_lower(path.extension().string());
}

Option Option::required() const { return Option(option_->required()); }
Option Option::excludes(Option other) const { return Option(option_->excludes(other.option_)); }
Option Option::needs(Option other) const { return Option(option_->needs(other.option_)); }
Option Option::one_of(const std::vector<std::string>& words) const {
  const auto check = [words](const std::string& word) {
    if (std::ranges::contains(words, word)) return std::string();
    return fmt::format("'{}' is not one of {}", word, fmt::join(words, ", "));
  };
  return Option(option_->check(check, fmt::format("{}", fmt::join(words, " "))));
}

CLI::Option* Parser::add(const std::string& name, const std::string& values, const Take& take,
                         const std::string& help) {
  const auto take_all = [take](const CLI::results_t& results) {
    for (const std::string& result : results) take(result);
    return true;
  };
  CLI::Option* option = app_->add_option(name, CLI::callback_t(take_all), help);
  if (name.starts_with('-')) option->option_text(values)->group(group_);
  return option;
}

CLI::Option* Parser::add_numbers(const std::string& name, const std::string& values,
                                 const std::function<void(Numbers)>& take,
                                 const std::vector<int>& counts, const std::string& help) {
  number_lists_.push_back({name, std::ranges::max(counts)});
  const auto parse = [=](const std::string& joined) {
    Numbers list;
    for (const std::string& word : CLI::detail::split(joined, ' ')) {
      if (!word.empty()) list.push_back(required_number(name, word));
    }
    if (!std::ranges::contains(counts, std::ssize(list))) {
      throw UsageError(fmt::format("{} takes {} finite numbers ({}), not {}", name,
                                   fmt::join(counts, " or "), values, list.size()));
    }
    take(std::move(list));
  };
  return add(name, values, parse, help);
}

void Parser::footer(const std::string& text) { app_->footer(text); }

Option Parser::flag(const std::string& name, bool& target, const std::string& help) {
  return Option(app_->add_flag_callback(name, [&target] { target = true; }, help)->group(group_));
}

Option Parser::text(const std::string& name, const std::string& values, std::string& target,
                    const std::string& help) {
  return Option(add(name, values, [&target](const std::string& word) { target = word; }, help));
}

Option Parser::texts(const std::string& name, const std::string& values,
                     std::vector<std::string>& target, const std::string& help) {
  const auto take = [&target](const std::string& word) { target.push_back(word); };
  return Option(add(name, values, take, help)->take_all());
}

Option Parser::words(const std::string& name, const std::string& values,
                     std::vector<std::string>& target, int count, const std::string& help) {
  const auto take = [&target](const std::string& word) { target.push_back(word); };
  return Option(add(name, values, take, help)->type_size(count)->expected(1));
}

Option Parser::files(const std::string& name, std::vector<std::string>& target,
                     const std::string& help) {
  const auto take = [&target](const std::string& word) { target.push_back(word); };
  return Option(add(name, "", take, help)->expected(1, -1)->allow_extra_args());
}

Option Parser::integer(const std::string& name, const std::string& values, std::int64_t& target,
                       std::int64_t least, std::int64_t most, const std::string& help) {
  const auto take = [=, &target](const std::string& word) {
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), target);
    if (error != std::errc() || *end != '\0' || target < least || target > most) {
      throw UsageError(
          fmt::format("{}: '{}' is not a whole number from {} to {}", name, word, least, most));
    }
  };
  return Option(add(name, values, take, help));
}

Option Parser::number(const std::string& name, const std::string& values,
                      std::optional<double>& target, const std::string& help) {
  const auto take = [=, &target](const std::string& word) { target = required_number(name, word); };
  return Option(add(name, values, take, help));
}

Option Parser::numbers(const std::string& name, const std::string& values, Numbers& target,
                       const std::vector<int>& counts, const std::string& help) {
  const auto take = [&target](Numbers list) { target = std::move(list); };
  return Option(add_numbers(name, values, take, counts, help));
}

Option Parser::numbers(const std::string& name, const std::string& values,
                       std::vector<Numbers>& target, const std::vector<int>& counts,
                       const std::string& help) {
  const auto take = [&target](Numbers list) { target.push_back(std::move(list)); };
  return Option(add_numbers(name, values, take, counts, help)->take_all());
}

Option Parser::numbers(const std::string& name, const std::string& values,
                       const std::function<void(Numbers)>& take, const std::vector<int>& counts,
                       const std::string& help) {
  return Option(add_numbers(name, values, take, counts, help)->take_all()->trigger_on_parse());
}

Option Parser::named_numbers(const std::string& name, const std::string& values,
                             std::vector<NamedNumbers>& target, int count,
                             const std::string& help) {
  number_lists_.push_back({name, count, true});
  const auto take = [=, &target](const std::string& joined) {
    std::string word = joined;
    Numbers list(count);
    for (int k = count - 1; k >= 0; --k) {
      const std::size_t blank = word.rfind(' ');
      if (blank == word.npos || blank <= 1 || !to_number(word.substr(blank + 1))) {
        throw UsageError(
            fmt::format("{} takes a name and {} finite numbers ({})", name, count, values));
      }
      list[k] = required_number(name, word.substr(blank + 1));
      word.resize(blank);
    }
    target.emplace_back(word.substr(word.starts_with(' ') ? 1 : 0), std::move(list));
  };
  return Option(add(name, values, take, help)->take_all());
}

Option Parser::tolerance(double& target, const std::string& scale) {
  const auto take = [&target](const std::string& word) {
    target = required_number("--tolerance", word);
    if (target < 0 || target > 0.1) throw UsageError("--tolerance must be from 0 to 0.1");
  };
  const std::string help = fmt::format(
      "Merge features below T times {} (default {}); 0: exact ties only", scale, target);
  return Option(add("--tolerance", "T", take, help));
}

Option Parser::outputs(std::vector<Path>& target, const std::vector<std::string>& extensions) {
  return outputs("-o,--output", target, extensions, "Write a file; repeatable");
}

Option Parser::outputs(const std::string& name, std::vector<Path>& target,
                       const std::vector<std::string>& extensions, const std::string& help) {
  outputs_.push_back(&target);
  const std::string known = fmt::format("{}", fmt::join(extensions, " "));
  const auto take = [=, &target](const std::string& word) {
    if (!std::ranges::contains(extensions, extension_of(word))) {
      throw UsageError(fmt::format("{} {}: the extension picks the format and must be one of {}",
                                   name.substr(0, name.find(',')), word, known));
    }
    if (!std::ranges::contains(target, Path(word))) target.emplace_back(word);
  };
  return Option(add(name, "FILE", take, fmt::format("{} ({})", help, known))->take_all());
}

std::vector<std::string> Parser::join_numbers(const std::vector<std::string>& arguments) const {
  std::vector<std::string> joined;
  for (std::size_t k = 0; k < arguments.size();) {
    const std::string& argument = joined.emplace_back(arguments[k++]);
    const auto list = std::ranges::find(number_lists_, argument, &NumberList::option);
    if (list == number_lists_.end()) continue;
    std::string values;
    if (list->has_name && k < arguments.size()) values = " " + arguments[k++];
    for (int n = 0; n < list->most && k < arguments.size() && to_number(arguments[k]); ++n) {
      values += " " + arguments[k++];
    }
    if (!values.empty()) joined.push_back(values);
  }
  return joined;
}

void Parser::check_outputs(detail::NewFolders& folders) const {
  // The folders of OpenFOAM cases are made first, since other outputs may be meant to go into them.
  for (const std::vector<Path>* paths : outputs_) {
    for (const Path& path : *paths) {
      if (extension_of(path) == ".foam") folders.make(path.parent_path());
    }
  }
  for (const std::vector<Path>* paths : outputs_) {
    for (const Path& path : *paths) {
      detail::check_writable(path);
      if (extension_of(path) == ".cgns") detail::check_cgns_support(path);
      if (extension_of(path) != ".foam") continue;
      folders.make(path.parent_path() / "constant/polyMesh");
      detail::check_writable(path.parent_path() / "constant/polyMesh/points");
    }
  }
}

int run_command_line(const std::string& program, const std::vector<std::string>& arguments,
                     std::string (*dropin_help)()) {
  CLI::App app(program_summary, program);
  app.formatter_fn(help_text);
  app.set_version_flag("--version", program + " " VOROTIDE_VERSION);
  bool wants_manual = false;
  std::string shell;
  Parser top(app);
  if (dropin_help != nullptr) {
    top.flag("--manual", wants_manual, "Print the manual page, for 'man -l -'");
    top.text("--completion", "SHELL", shell, "Print the completion script for bash or zsh")
        .one_of({"bash", "zsh"});
  }

  std::unique_ptr<Command> command;
  std::optional<Parser> parser;
  for (const CommandEntry& entry : commands()) {
    CLI::App* sub = app.add_subcommand(std::string(entry.name), std::string(entry.summary));
    if (arguments.empty() || arguments[0] != entry.name) continue;
    command = entry.make();
    command->declare(parser.emplace(*sub));
  }
  // voro++ is listed here only for the help. main() passes its arguments to run_dropin() unparsed.
  if (dropin_help != nullptr) app.add_subcommand("voro++", dropin_summary);
  app.footer("'" + program + " COMMAND --help' describes a command.");
  if (arguments.empty()) {
    fmt::print(stderr, "{}", app.help());
    return 2;
  }
  if (!command && !arguments[0].starts_with('-')) {
    throw UsageError(fmt::format("there is no command '{}'", arguments[0]));
  }

  bool json = false;
  std::int64_t threads = 0;
  std::vector<std::string> words = arguments;
  if (parser) {
    declare_common(*parser, json, threads);
    words = parser->join_numbers(words);
  }
  try {
    std::ranges::reverse(words);
    app.parse(words);
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    throw UsageError(error.what());
  }
  if ((wants_manual || !shell.empty()) && app.get_subcommands().empty()) {
    const auto write = wants_manual ? man_page : shell == "zsh" ? zsh_completion : bash_completion;
    fmt::print("{}", write(program_manual(dropin_help())));
    return 0;
  }
  if (!command) throw UsageError("the command comes first");

  std::optional<tbb::global_control> limit;
  if (threads > 0) limit.emplace(tbb::global_control::max_allowed_parallelism, threads);
  detail::NewFolders folders;
  parser->check_outputs(folders);
  const Report report = command->run();
  fmt::print("{}", json ? report.json() + "\n" : report.summary());
  return report.status();
}

}  // namespace vorotide::cli
