#pragma once

// Included before Highway. The kernels want vectors of a known size, and SSSE3 and SSE4 gain too
// little over each other to compile both.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
