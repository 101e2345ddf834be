#pragma once

#include <gmpxx.h>

#include <string_view>
#include <vorotide/io/text/line_reader.hpp>

namespace vorotide::detail {

/// Parses an integer, a decimal or a fraction p/q exactly. Throws InputError, naming the reader's
/// current line, for any other word, for more than 10,000 characters and for an exponent beyond
/// 400.
mpq_class read_exact_number(const LineReader& reader, std::string_view word);

}  // namespace vorotide::detail
