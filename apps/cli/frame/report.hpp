#pragma once

#include <concepts>
#include <string>
#include <string_view>
#include <vector>

namespace vorotide::cli {

/// What a command found: a few lines for people, and a JSON object for --json.
class Report {
 public:
  /// Adds a line to the summary.
  void say(std::string_view line);

  /// Adds a member to the object. A number that is not finite becomes null.
  void set(std::string_view key, double value);
  void set(std::string_view key, const std::vector<double>& values);
  void set(std::string_view key, std::string_view text);
  void set(std::string_view key, const Report& object) { add(key, object.json()); }
  void set(std::string_view key, const std::vector<Report>& objects);
  template <std::integral Integer>
  void set(std::string_view key, Integer value) {
    if constexpr (std::same_as<Integer, bool>) {
      add(key, value ? "true" : "false");
    } else {
      add(key, std::to_string(value));
    }
  }

  /// Sets the exit status, for a command that did its work but whose result has faults.
  void set_status(int status) { status_ = status; }

  int status() const { return status_; }
  const std::string& summary() const { return summary_; }
  std::string json() const { return "{" + members_ + "}"; }

 private:
  void add(std::string_view key, std::string_view json);

  std::string summary_;
  std::string members_;
  int status_ = 0;
};

/// Returns text such as "1 cell" or "2 cells".
std::string counted(std::size_t count, std::string_view noun);

}  // namespace vorotide::cli
