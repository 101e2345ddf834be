#include <cstdlib>
#include <vorotide/io/sites/edit_reader.hpp>
#include <vorotide/lib/basics/error.hpp>

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace vorotide::detail;
  try {
    EditReader reader(ByteSource("f", std::string(data, data + size)), size % 2 == 0 ? 2 : 3);
    while (const auto batch = reader.next()) {
      for (const EditLine& edit : *batch) {
        if (edit.id < 0 || !edit.position.allFinite() || !(edit.radius.value_or(0) >= 0))
          std::abort();
      }
    }
  } catch (const vorotide::Error&) {
    return 0;
  }
  return 0;
}
