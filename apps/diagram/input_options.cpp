#include <fmt/core.h>

#include <algorithm>
#include <vorotide/apps/cli/command.hpp>
#include <vorotide/apps/diagram/input_options.hpp>
#include <vorotide/io/text/words.hpp>

namespace vorotide::cli {

namespace {

std::vector<std::string> comma_separated(std::string_view list) {
  std::vector<std::string> items;
  for (std::size_t start = 0; !list.empty() && start <= list.size();) {
    const std::size_t end = std::min(list.find(',', start), list.size());
    items.emplace_back(detail::trim(list.substr(start, end - start)));
    start = end + 1;
  }
  return items;
}

}  // namespace

void InputOptions::declare(Parser& parser) {
  parser.group("Input");
  parser
      .text("--format", "NAME", options_.format,
            "table, dump, data, xyz, npy or vtk (default: told from the file)")
      .one_of({"table", "dump", "data", "xyz", "npy", "vtk"});
  parser.text("--columns", "id,x,y,z,radius", columns_, "Name the columns of a table; - skips one");
  parser.text("--radius-column", "NAME", options_.radius_column,
              "Take radii from this column; none: ignore radii");
  parser.texts("--type-radius", "TYPE=R,...", type_radii_,
               "A radius for each type or element, as in 1=0.5,2=0.7");
  parser.flag("--decimal-comma", options_.decimal_comma, "In a table, 1,234 is a little over one");
  parser.text("--encoding", "NAME", options_.encoding,
              "The code page of text that is not Unicode, such as CP1252");
}

ReadOptions InputOptions::get(int dimension) const {
  ReadOptions options = options_;
  options.dimension = dimension;
  options.columns = comma_separated(columns_);
  for (const std::string& list : type_radii_) {
    for (const std::string& item : comma_separated(list)) {
      const std::size_t equals = item.find('=');
      const std::optional<double> radius =
          equals == std::string::npos ? std::nullopt : to_number(item.substr(equals + 1));
      if (!radius || *radius < 0 || equals == 0) {
        throw UsageError(fmt::format("--type-radius: '{}' is not TYPE=R with R >= 0", item));
      }
      if (!options.type_radii.emplace(item.substr(0, equals), *radius).second) {
        throw UsageError(fmt::format("--type-radius: '{}' gives its type a second radius", item));
      }
    }
  }
  return options;
}

}  // namespace vorotide::cli
