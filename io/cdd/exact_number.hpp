#pragma once

#include <gmpxx.h>

#include <string_view>
#include <vorotide/io/text/line_reader.hpp>

namespace vorotide::detail {

/// The exact value of an integer, a decimal or a fraction p/q on the reader's current line. Fails
/// there for anything else, and for more than 10,000 characters or an exponent beyond 400.
mpq_class read_exact_number(const LineReader& reader, std::string_view word);

}  // namespace vorotide::detail
