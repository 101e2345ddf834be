#pragma once

#include <vorotide/lib/basics/bytes.hpp>
#include <vorotide/lib/convex/convex_body.hpp>

namespace vorotide::detail {

/// Writes both the rounded numbers that the body shows and the exact ones that it computes with.
void put_body(ByteWriter& out, const ConvexBody& body);
ConvexBody next_body(ByteReader& in);

}  // namespace vorotide::detail
