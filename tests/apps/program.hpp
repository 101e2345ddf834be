#pragma once

#include <sys/wait.h>

#include <vorotide/tests/io/file/scratch_folder.hpp>

namespace vorotide::test {

struct Outcome {
  /// As the shell gives it: 128 plus the number of a fatal signal.
  int status;
  std::string out;
  std::string err;

  /// The JSON text of the first member of that name in `out`, if it is no object or list.
  std::string json(const std::string& key) const {
    const std::size_t found = out.find('"' + key + "\": ");
    if (found == std::string::npos) throw std::runtime_error("no " + key + " in " + out + err);
    const std::size_t start = found + key.size() + 4;
    return out.substr(start, out.find_first_of(",}", start) - start);
  }
  double number(const std::string& key) const { return std::stod(json(key)); }
};

/// A scratch folder in which to run the program. A test folder that uses it needs a setup.cmake
/// that includes tests/apps/program.cmake.
class Program : public ScratchFolder {
 public:
  /// Runs a line of shell here. In it, $VOROTIDE is the program.
  Outcome shell(const std::string& line) const {
    const std::string script = "cd '" + path().string() +
                               "' && VOROTIDE='" VOROTIDE_PROGRAM "' && {\n" + line +
                               "\n} >.out 2>.err </dev/null";
    const int result = std::system(script.c_str());
    return {WIFEXITED(result) ? WEXITSTATUS(result) : 128 + WTERMSIG(result), read(".out"),
            read(".err")};
  }

  /// For example run("build sites.txt -o cells.vtu").
  Outcome run(const std::string& arguments) const { return shell("\"$VOROTIDE\" " + arguments); }
};

}  // namespace vorotide::test
