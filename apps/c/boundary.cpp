#include <cstdio>
#include <limits>
#include <vorotide/apps/c/boundary.hpp>

namespace vorotide::c {
namespace {

// Of fixed size, so that storing a message cannot fail.
thread_local std::array<char, 4096> last_message;

vorotide_error noted(vorotide_error kind, const char* message) {
  std::snprintf(last_message.data(), last_message.size(), "%s", message);
  return kind;
}

}  // namespace

vorotide_error current_error() noexcept {
  try {
    throw;
  } catch (const InputError& error) {
    return noted(VOROTIDE_INPUT_ERROR, error.what());
  } catch (const LimitError& error) {
    return noted(VOROTIDE_LIMIT_ERROR, error.what());
  } catch (const std::bad_alloc&) {
    return noted(VOROTIDE_OUT_OF_MEMORY, "out of memory");
  } catch (const std::exception& error) {
    return noted(VOROTIDE_INVARIANT_ERROR, error.what());
  } catch (...) {
    return noted(VOROTIDE_INVARIANT_ERROR, "an unknown exception");
  }
}

std::size_t length_of(const void* array, std::int64_t count, const char* name) {
  const auto fault = [&](const char* cause) {
    return "the count of " + std::string(name) + ", " + std::to_string(count) + ", is " + cause;
  };
  if (count < 0) throw InputError(fault("negative"));
  if (count > std::numeric_limits<std::int32_t>::max()) throw LimitError(fault("over 2^31 - 1"));
  if (count > 0) given(array, name);
  return count;
}

}  // namespace vorotide::c

const char* vorotide_message() { return vorotide::c::last_message.data(); }

const char* vorotide_version() { return VOROTIDE_VERSION; }

vorotide_error vorotide_set_threads(int count) {
  return vorotide::c::guarded([&] { vorotide::flat::set_threads(count); });
}

// For the Fortran module, which checks the shapes of arrays itself.
extern "C" vorotide_error vorotide_detail_refuse(const char* message) {
  return vorotide::c::noted(VOROTIDE_INPUT_ERROR, message);
}
