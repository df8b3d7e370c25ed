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

enum special { EXP_M1, LN_1P, LOG2, LOG10, SINE, COSINE, TAN, ATAN, TANH, ERF, ERFC, LN_GAMMA, POW, ATAN2, HYPOT };

static long double special_truth(int function, long double a, long double b) {
    switch (function) {
    case EXP_M1: return expm1(a);
    case LN_1P: return log1p(a);
    case LOG2: return log2(a);
    case LOG10: return log10(a);
    case SINE: return sin(a);
    case COSINE: return cos(a);
    case TAN: return tan(a);
    case ATAN: return atan(a);
    case TANH: return tanh(a);
    case ERF: return erf(a);
    case ERFC: return erfc(a);
    case LN_GAMMA: return lgamma(a);
    case POW: return pow(a, b);
    case ATAN2: return atan2(a, b);
    default: return hypot(a, b);
    }
}

/* The error of a function of one or two doubles, in ulps of the true value or of `least`, whichever is larger.
   A NaN, an infinity or a sign that the true value does not round to is an infinite error. */
double special_error(int function, double a, double b, double output, double least) {
    const long double truth = special_truth(function, a, b);
    const double nearest = (double)truth;
    if (isnan(nearest) || isnan(output)) return isnan(nearest) && isnan(output) ? 0 : INFINITY;
    if (least == 0 && !signbit(nearest) != !signbit(output)) return INFINITY;
    if (isinf(nearest) || truth == 0) return nearest == output ? 0 : INFINITY;
    int exponent;
    frexp(fmax(fabs(truth), least), &exponent);
    if (exponent < DBL_MIN_EXP) exponent = DBL_MIN_EXP;
    return (double)ldexp(fabs(output - truth), DBL_MANT_DIG - exponent);
}
