#pragma once

#include <cfloat>

// Every error bound assumes that each operation in the source is rounded once, to a double, and
// relies on infinity and NaN. A compiler that is allowed to do otherwise would silently give wrong
// signs.
#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) || \
    defined(_M_FP_FAST) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__ != 0)
#error "Vorotide's exact signs cannot be compiled with fast math; end the flags with -fno-fast-math"
#endif

#if FLT_EVAL_METHOD == 2
#error "Vorotide's exact signs need doubles without excess precision; add -msse2 -mfpmath=sse"
#endif
