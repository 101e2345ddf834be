#pragma once

#include <list>
#include <string>
#include <vector>
#include <vorotide/io/file/output_file.hpp>

namespace vorotide::detail {

/// The files of an OpenFOAM case. They are committed together, once all have been written.
class CaseFolder {
 public:
  struct Header {
    std::string_view type;
    std::string_view note;
    bool is_binary = false;
  };

  /// Opens the empty marker file `path`, and writes defaults for the files in system/ that are
  /// missing.
  explicit CaseFolder(const std::filesystem::path& path);

  /// Opens a file in constant/polyMesh, such as "points" or "sets/badCells", and writes its header.
  OutputFile& add(const std::string& name, const Header& header);

  /// Commits all files, and removes those left from an older mesh, such as its zones and sets.
  void commit();

 private:
  void add_settings(const std::string& name, std::string_view text);
  OutputFile& open(const std::filesystem::path& place, const Header& header);
  void remove_stale_files() const;

  std::filesystem::path folder_;
  NewFolders new_folders_;
  std::list<OutputFile> files_;
  std::vector<std::string> names_;
};

}  // namespace vorotide::detail
