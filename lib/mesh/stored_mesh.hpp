#pragma once

#include <vorotide/lib/basics/bytes.hpp>
#include <vorotide/lib/mesh/mesh.hpp>

namespace vorotide::detail {

/// Writes every member of the mesh unchanged. next_mesh() checks only that the bytes are well
/// formed, so its caller must check the mesh itself.
void put_mesh(ByteWriter& out, const Mesh& mesh);
Mesh next_mesh(ByteReader& in);

}  // namespace vorotide::detail
