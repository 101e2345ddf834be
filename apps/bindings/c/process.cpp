#include <cstdio>
#include <vorotide/apps/bindings/c/boundary.hpp>

namespace {

// The buffer has a fixed size, so that storing a message cannot fail.
thread_local std::array<char, 4096> last_message;

}  // namespace

vorotide_error vorotide_detail_note(vorotide_error kind, const char* message) {
  std::snprintf(last_message.data(), last_message.size(), "%s", message);
  return kind;
}

// Records an input error for the Fortran module, which checks the shapes of arrays itself.
extern "C" vorotide_error vorotide_detail_refuse(const char* message) {
  return vorotide_detail_note(VOROTIDE_INPUT_ERROR, message);
}

const char* vorotide_message() { return last_message.data(); }

const char* vorotide_version() { return VOROTIDE_VERSION; }

vorotide_error vorotide_set_threads(int count) {
  return vorotide::c::guarded([&] { vorotide::bindings::set_threads(count); });
}
