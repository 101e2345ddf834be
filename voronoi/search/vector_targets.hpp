#pragma once

// Include this before Highway. The kernels need vectors whose size is known at compile time, which
// rules out SVE and RVV. SSSE3 is too much like SSE4 for both to be worth compiling.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
