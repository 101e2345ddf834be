#include <algorithm>
#include <map>
#include <set>
#include <vorotide/io/solid/patch_naming.hpp>
#include <vorotide/io/text/words.hpp>

namespace vorotide::detail {
namespace {

/// A name that is not UTF-8 is taken as Latin-1, which older CAD systems write. No surface format
/// states its encoding.
std::string name_in_utf8(const std::string& name) {
  if (is_utf8(name)) return name;
  std::string text;
  for (const char letter : name) {
    const auto code = static_cast<unsigned char>(letter);
    if (code >= 0x80) text += static_cast<char>(0xC0 | code >> 6);
    text += static_cast<char>(code >= 0x80 ? code & 0xBF : code);
  }
  return text;
}

std::string free_patch_name(const std::string& wanted, std::set<std::string>& taken) {
  std::string name = wanted;
  for (int copy = 2; !taken.insert(name).second; ++copy) name = wanted + "_" + std::to_string(copy);
  return name;
}

}  // namespace

bool is_default_name(std::string_view name) {
  constexpr std::array<std::string_view, 30> words = {"",
                                                      "ascii",
                                                      "binary",
                                                      "body",
                                                      "compound",
                                                      "default",
                                                      "default_brep",
                                                      "default_group",
                                                      "face",
                                                      "group",
                                                      "mesh",
                                                      "model",
                                                      "none",
                                                      "(null)",
                                                      "object",
                                                      "off",
                                                      "openscad_model",
                                                      "part",
                                                      "partbody",
                                                      "patch",
                                                      "product",
                                                      "region",
                                                      "shell",
                                                      "solid",
                                                      "surface",
                                                      "the product name",
                                                      "unknown",
                                                      "unnamed",
                                                      "vcg",
                                                      "zone"};
  constexpr std::array<std::string_view, 8> phrases = {"created by",  "exported from", "generated",
                                                       "produced by", "stl file",      "translator",
                                                       ".stl",        ".obj"};
  std::string text = lower_case(trim(name));
  const auto holds = [&](std::string_view phrase) { return text.find(phrase) != text.npos; };
  if (std::ranges::any_of(phrases, holds)) return true;
  // CAD systems write "Body1", but a plain "body" was chosen by a person.
  if (name == "body") return false;
  text.erase(text.find_last_not_of("0123456789 _-.#") + 1);
  return std::ranges::contains(words, text);
}

void name_patches(std::span<const FilePatches> files) {
  std::map<std::string, int> uses;
  for (const FilePatches& file : files) {
    for (std::string& name : *file.names) ++uses[name = name_in_utf8(name)];
  }
  std::set<std::string> taken;
  std::vector<std::string*> changed;
  for (const FilePatches& file : files) {
    const std::string stem = name_in_utf8(file.stem);
    for (std::string& name : *file.names) {
      const bool is_shared = uses[name] > 1;
      if (name.empty() || (file.names->size() == 1 && (is_shared || is_default_name(name)))) {
        name = stem;
      } else if (is_shared) {
        name.insert(0, stem + "_");
      } else {
        taken.insert(name);
        continue;
      }
      changed.push_back(&name);
    }
  }
  for (std::string* name : changed) *name = free_patch_name(*name, taken);
}

void name_patches_of_solid(vorotide::Surface& surface) {
  std::vector<std::string>& names = surface.patch_names;
  std::ranges::replace(names, std::string(), std::string("surface"));
  // If the file already has a patch "surface", the two are merged, and the later one is left empty.
  const auto first = static_cast<int>(std::ranges::find(names, "surface") - names.begin());
  for (int& patch : surface.patches) {
    if (patch > first && names[patch] == "surface") patch = first;
  }
}

void name_pieces(vorotide::Surface& surface, std::span<const int> pieces) {
  std::vector<int> counts(surface.patch_names.size(), 1);
  for (std::size_t t = 0; t < pieces.size(); ++t) {
    counts[surface.patches[t]] = std::max(counts[surface.patches[t]], pieces[t] + 1);
  }
  std::set<std::string> taken(surface.patch_names.begin(), surface.patch_names.end());
  std::vector<std::string> names;
  std::vector<int> firsts;
  for (std::size_t patch = 0; patch < counts.size(); ++patch) {
    const std::string& name = surface.patch_names[patch];
    firsts.push_back(static_cast<int>(names.size()));
    for (int piece = 1; piece <= counts[patch]; ++piece) {
      names.push_back(
          counts[patch] == 1 ? name : free_patch_name(name + "_" + std::to_string(piece), taken));
    }
  }
  for (std::size_t t = 0; t < pieces.size(); ++t) {
    surface.patches[t] = firsts[surface.patches[t]] + pieces[t];
  }
  surface.patch_names = std::move(names);
}

}  // namespace vorotide::detail
