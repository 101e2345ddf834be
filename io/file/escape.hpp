#pragma once

#include <string>
#include <string_view>

namespace vorotide::detail {

/// The text as the value of an XML attribute. What XML cannot hold (control characters, bytes that
/// are not UTF-8) becomes U+FFFD.
std::string xml_escaped(std::string_view text);

/// The text as one CSV field. Text that a spreadsheet would run as a formula gets a leading
/// apostrophe.
std::string csv_escaped(std::string_view text);

/// Whether xml_escaped() can represent every character of the text.
bool fits_xml(std::string_view text);

}  // namespace vorotide::detail
