#include <fmt/format.h>

#include <algorithm>
#include <vorotide/apps/cli/frame/command.hpp>
#include <vorotide/apps/cli/frame/output_paths.hpp>

namespace vorotide::cli {
namespace {

std::filesystem::path resolved(const std::filesystem::path& path) {
  std::error_code error;
  std::filesystem::path full =
      std::filesystem::weakly_canonical(std::filesystem::absolute(path, error), error);
  return error ? path : full;
}

/// Whether `input` can be the file `output`, or one of the frames or pieces that are written beside
/// it. An input may have a * in place of a number.
bool would_replace(const std::filesystem::path& output, const std::filesystem::path& input) {
  const auto has_number_between = [](std::string_view name, std::string_view head,
                                     std::string_view tail) {
    return name.size() > head.size() + tail.size() && name.starts_with(head) &&
           name.ends_with(tail) &&
           name.find_first_not_of("0123456789*", head.size()) >= name.size() - tail.size();
  };
  const std::string out = resolved(output).string();
  const std::string in = resolved(input).string();
  const std::size_t star = in.find('*');
  return out == in ||
         (star != std::string::npos &&
          has_number_between(out, in.substr(0, star), in.substr(star + 1))) ||
         (extension_of(output) == ".pvd" &&
          has_number_between(in, out.substr(0, out.size() - 4) + "_", ".vtu")) ||
         (extension_of(output) == ".pvtu" &&
          has_number_between(in, out.substr(0, out.size() - 5) + "_p", ".vtu"));
}

}  // namespace

void check_no_overwriting(const std::vector<std::filesystem::path>& outputs,
                          const std::vector<std::string>& inputs) {
  std::vector<std::filesystem::path> seen;
  for (const std::filesystem::path& output : outputs) {
    if (std::ranges::contains(seen, resolved(output))) {
      throw UsageError(fmt::format("{} is named as two outputs", output.string()));
    }
    seen.push_back(resolved(output));
    for (const std::string& input : inputs) {
      if (would_replace(output, input)) {
        throw UsageError(
            fmt::format("writing {} would replace the input {}", output.string(), input));
      }
    }
  }
}

}  // namespace vorotide::cli
