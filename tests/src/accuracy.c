/* The true values of lanefill's maths, from the C library in a wider type: double for f32, and long
   double for f64. Each function returns the error of y in units in the last place of the true value. */

#include <float.h>
#include <tgmath.h>

enum function { LN, EXP, SIN, COS, QUANTILE };

#define PI 3.14159265358979323846264338327950288L

#define ERROR_IN_ULPS(name, wide, DIGITS, MIN_EXP, MAX)                                          \
    double name(int function, double input, double output) {                                     \
        const wide x = input, y = output, pi = (wide)PI, root2 = sqrt((wide)2);                  \
        wide truth;                                                                              \
        if (function == LN) {                                                                    \
            truth = log(x);                                                                      \
        } else if (function == EXP) {                                                            \
            truth = exp(x < -800 ? -800 : x > 800 ? 800 : x) * (x > -800);                       \
        } else if (function == QUANTILE) {                                                       \
            /* One Newton step from y, on whichever form of the CDF does not cancel. */          \
            wide gap = x < 0.25   ? erfc(-y / root2) / 2 - x                                     \
                       : x > 0.75 ? (1 - x) - erfc(y / root2) / 2                                \
                                  : erf(y / root2) / 2 - (x - 0.5);                              \
            truth = y - gap * sqrt(2 * pi) * exp(y * y / 2);                                     \
        } else {                                                                                 \
            /* The angle is reduced exactly, so the result stays accurate near a zero. */        \
            wide quarters = 4 * (x - rint(x)), whole = rint(quarters);                           \
            wide angle = (quarters - whole) * pi / 2;                                            \
            int quadrant = ((int)whole + 4 + (function == COS)) % 4;                             \
            truth = (quadrant % 2 ? cos(angle) : sin(angle)) * (quadrant < 2 ? 1 : -1);          \
        }                                                                                        \
        if (truth == y || (isinf(output) && y * truth > 0 && fabs(truth) >= MAX)) return 0;      \
        int exponent;                                                                            \
        frexp(truth, &exponent);                                                                 \
        if (truth == 0 || exponent < MIN_EXP) exponent = MIN_EXP;                                \
        return (double)ldexp(fabs(y - truth), DIGITS - exponent);                                \
    }

ERROR_IN_ULPS(error_f32, double, FLT_MANT_DIG, FLT_MIN_EXP, FLT_MAX)
ERROR_IN_ULPS(error_f64, long double, DBL_MANT_DIG, DBL_MIN_EXP, DBL_MAX)

int long_double_digits(void) { return LDBL_MANT_DIG; }
