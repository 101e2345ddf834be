#pragma once

#include <vorotide/lib/basics/bytes.hpp>
#include <vorotide/voronoi/domain/domain.hpp>

namespace vorotide::detail {

void put_solid(ByteWriter& out, const Solid& solid);
void put_domain(ByteWriter& out, const Domain& domain);
/// Besides the errors of ByteReader, these throw those of the constructors of Solid and Domain.
Solid next_solid(ByteReader& in);
Domain next_domain(ByteReader& in);

}  // namespace vorotide::detail
