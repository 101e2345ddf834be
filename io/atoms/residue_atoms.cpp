#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vorotide/io/atoms/residue_atoms.hpp>
#include <vorotide/io/text/elements.hpp>
#include <vorotide/io/text/numbers.hpp>
#include <vorotide/io/text/words.hpp>

namespace vorotide::detail {
namespace {

// Guesses an atom's element from its name, and returns "X" if there is none. The residue's name
// matters: CA is a carbon in a protein, and calcium only in a residue that is also named CA.
std::string_view element_of_name(std::string_view name, std::string_view residue) {
  constexpr std::string_view not_letters = "0123456789+-*'_";
  const auto letters = [&](std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(not_letters), text.size()));
    return text.substr(0, text.find_first_of(not_letters));
  };
  name = letters(name);
  if (is_element(name)) return element_named(name);
  if (lower_case(name) == lower_case(letters(residue))) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 6> charmm_ions = {
        {{"SOD", "Na"}, {"CLA", "Cl"}, {"POT", "K"}, {"CAL", "Ca"}, {"CES", "Cs"}, {"LIT", "Li"}}};
    for (const auto& [ion, element] : charmm_ions) {
      if (name == ion) return element;
    }
    if (!element_named(name).empty()) return element_named(name);
  }
  if (is_one_of(name,
                {"CL", "BR", "FE", "ZN", "MG", "MN", "SI", "AL", "LI", "AR", "AU", "AG", "CU"}))
    return element_named(name);
  const std::string_view first = element_named(name.substr(0, 1));
  return first.empty() ? "X" : first;
}

}  // namespace

std::string_view fixed_field(std::string_view line, std::size_t start, std::size_t size) {
  return trim(line.substr(std::min(start, line.size()), size));
}

std::optional<double> time_in_title(std::string_view title) {
  for (std::size_t at = title.find("t="); at != title.npos; at = title.find("t=", at + 1)) {
    if (at > 0 && title[at - 1] != ' ' && title[at - 1] != ',') continue;
    const std::string_view rest = trim(title.substr(at + 2));
    const std::optional<double> time = parse_real(rest.substr(0, rest.find_first_of(" ,")));
    if (time && std::isfinite(*time)) return time;
  }
  return std::nullopt;
}

void ResidueAtoms::add(const Atom& atom) {
  if (size() == most_sites) check_site_count(most_sites + 1, place_of(lines_, lines_.number()));
  for (const std::string_view text : {atom.name, atom.residue_name, atom.chain}) {
    if (!is_utf8(text)) lines_.fail(fmt::format("the name {} is not UTF-8", in_quotes(text)));
  }
  line_numbers_.push_back(lines_.number());
  frame_.ids.push_back(parse_integer(atom.serial).value_or(-1));
  frame_.positions.push_back(atom.position);
  names_.emplace_back(atom.name);
  residue_names_.emplace_back(atom.residue_name);
  chains_.emplace_back(atom.chain);

  const std::string_view element = atom.element == "D" ? "H" : element_named(atom.element);
  has_guessed_element_ = has_guessed_element_ || element.empty();
  elements_.emplace_back(element.empty() ? element_of_name(atom.name, atom.residue_name) : element);

  std::string residue =
      fmt::format("{} {} {} {}", atom.residue_number, atom.code, atom.residue_name, atom.chain);
  const bool is_new = residue != residue_;
  residue_ = std::move(residue);
  residues_.push_back((residues_.empty() ? 0 : residues_.back()) + (is_new ? 1 : 0));
  // When the residue number overflows its field, writers switch to hexadecimal, base 36 or stars. A
  // number that cannot be parsed is therefore counted on from the previous one.
  const std::int64_t next =
      (residue_numbers_.empty() ? 0 : residue_numbers_.back()) + (is_new ? 1 : 0);
  residue_numbers_.push_back(parse_integer(atom.residue_number).value_or(next));
}

void ResidueAtoms::settle_ids() {
  std::vector<std::int64_t> sorted = frame_.ids;
  std::ranges::sort(sorted);
  if (sorted.empty() || (sorted[0] >= 0 && std::ranges::adjacent_find(sorted) == sorted.end()))
    return;
  std::iota(frame_.ids.begin(), frame_.ids.end(), 1);
  frame_.notes.push_back(
      {"the atoms' numbers repeat or overflow, so the ids count the atoms from 1"});
}

FileFrame ResidueAtoms::finish(std::vector<DataArray> more, const ReadOptions& options) {
  settle_ids();
  const auto asks_for_elements = [](const std::string& text) {
    return lower_case(text).starts_with("element") || lower_case(text).starts_with("type");
  };
  if (has_guessed_element_ &&
      (!options.type_radii.empty() || std::ranges::any_of(options.select, asks_for_elements))) {
    frame_.notes.push_back(
        {"the file gives no elements, so they are told from the atoms' names; "
         "--type-radius and --select name=... take those names too"});
  }
  const bool has_chains = std::ranges::count(chains_, "") < std::ssize(chains_);
  std::vector<DataArray>& arrays = frame_.arrays;
  arrays.push_back({"element", std::move(elements_)});
  arrays.push_back({"name", std::move(names_)});
  arrays.push_back({"resname", std::move(residue_names_)});
  arrays.push_back({"resid", std::move(residue_numbers_)});
  arrays.push_back({"residue", std::move(residues_)});
  if (has_chains) arrays.push_back({"chain", std::move(chains_)});
  for (DataArray& array : more) arrays.push_back(std::move(array));

  const RowOrigin origin{[&](std::size_t row) { return place_of(lines_, line_numbers_[row]); }};
  take_id_and_radius(frame_, options, origin, lines_.source().name());
  complete_frame(frame_, options, origin);
  return std::move(frame_);
}

}  // namespace vorotide::detail
