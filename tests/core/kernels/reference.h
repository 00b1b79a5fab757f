/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the plain, double-precision versions of the kernels are written with. They use libm and
 * nothing of kernels/lane.h. No file in this folder may need GLib at link time. */
#pragma once

#include <stdbool.h>

#include "cpu/isa.h"

#define MAX_CHANNELS 20

/* The planes that cases run on. samples.c says what each holds. */
typedef enum {
    ABSENT,
    PHOTO,
    SOFT_PHOTO,
    WIDE_PHOTO,
    BROKEN_PHOTO,
    CUT_OUT,
    TRANSLUCENT,
    LAB,
    MOMENTS,
    HUGE_MOMENTS,
    SQUARE_SUMS,
    GREY,
    PAIRED,
    SOFT_PAIRED,
    RESPONSE,
    SHARE,
    SIGN,
    TENSOR,
    OTHER_TENSOR,
    FLOW,
    SMOOTH_FLOW,
    NO_FLOW,
    TANGENT,
    TAPS,
    ELLIPSE,
    QUADRANTS,
    STROKES,
    MARKS,
    N_SAMPLES
} Sample;

/* Made on first use. It reaches 40 pixels round CHECKED, at up to three times its coordinates. */
FpPlaneView sample_view(Sample sample);
Sample sample_of(const FpPlaneView *view);
/* The size of its memory. */
int sample_floats(Sample sample);

/* A pixel of STROKES; see brush.c. */
void sample_stroke(int column, int row, double *out);
/* And of MARKS; see media.c. */
void sample_mark(int column, int row, double *out);

#define CHECKED ((FpRect){-7, -4, 53, 31})
#define TAP_ROWS 5

/* Computes one pixel into `out`. */
typedef void (*Reference)(const FpLaunch *launch, int x, int y, double *out);

#define REFERENCE(name)                                                                        \
    typedef __typeof__(((FpArgs *)0)->name) name##_args;                                       \
    static void name##_at(const FpIo *io, const name##_args *args, int x, int y, double *out); \
    static void name##_reference(const FpLaunch *launch, int x, int y, double *out)            \
    {                                                                                          \
        name##_at(&launch->io, &launch->args.name, x, y, out);                                 \
    }                                                                                          \
    static void name##_at(FP_UNUSED const FpIo *io, FP_UNUSED const name##_args *args, int x,  \
                          int y, double *out)

typedef struct {
    const char *mode; /* NULL ends a list */
    Reference reference;
    FpKernelId kernel;
    int channels;
    double tolerance; /* absolute, or relative for values beyond 1 */
    Sample in[FP_MAX_INPUTS];
    FpArgs args;
} Case;

/* The kernel, a word for its mode, the channels it writes, the tolerance, IN(its inputs), and its
 * arguments. */
#define CASE(name, mode, channels, tolerance, inputs, ...)                     \
    {                                                                          \
        mode, name##_reference, FP_KERNEL_##name, channels, tolerance, inputs, \
        {                                                                      \
            .name = { __VA_ARGS__ }                                            \
        }                                                                      \
    }
#define IN(...)     \
    {               \
        __VA_ARGS__ \
    }

extern const Case color_cases[], linear_cases[], tensor_cases[], kuwahara_cases[], stroke_cases[],
    edge_cases[], surface_cases[], brush_cases[], watercolor_cases[], light_cases[], media_cases[];

/* Whether a > b. Within `slack` rounding may decide otherwise, so if the kernel disagrees on that
 * pixel, the reference is asked again with such close calls turned the other way. The kernel must
 * match one of those answers. */
bool exceeds(double a, double b, double slack);

static inline double floor_within(double value, double slack)
{
    double nearest = round(value);
    return exceeds(nearest, value, slack) ? nearest - 1 : nearest;
}

static inline bool has(const FpIo *io, int input)
{
    return io->in[input].data != NULL;
}

static inline double in(const FpIo *io, int input, int x, int y, int channel)
{
    const FpPlaneView *view = &io->in[input];
    return view->data[(y - view->y) * view->stride + (x - view->x) * view->channels + channel];
}

static inline double square(double value)
{
    return value * value;
}

static inline double clamp(double value, double low, double high)
{
    return fmin(fmax(value, low), high);
}

static inline double mix(double from, double to, double share)
{
    return (1 - share) * from + share * to;
}

static inline double smoothstep(double from, double to, double value)
{
    double t = clamp((value - from) / (to - from), 0, 1);
    return 3 * t * t - 2 * t * t * t;
}

static inline double gaussian(double distance, double sigma)
{
    return exp(-square(distance / sigma) / 2);
}

static inline double luma(const FpIo *io, int input, int x, int y)
{
    return 0.299 * in(io, input, x, y, 0) + 0.587 * in(io, input, x, y, 1) +
           0.114 * in(io, input, x, y, 2);
}

static inline double bilinear(const FpIo *io, int input, double x, double y, int channel)
{
    int left = (int)floor(x), top = (int)floor(y);
    return mix(
        mix(in(io, input, left, top, channel), in(io, input, left + 1, top, channel), x - left),
        mix(in(io, input, left, top + 1, channel), in(io, input, left + 1, top + 1, channel),
            x - left),
        y - top);
}

typedef struct {
    double x, y;
} Vector;

/* The unit vector at half the angle of a flow, with its longer side positive. Down for no flow. */
static inline Vector tangent_at(const FpIo *io, int input, double x, double y)
{
    double u = bilinear(io, input, x, y, 0), v = bilinear(io, input, x, y, 1);
    double angle = u == 0 && v == 0 ? G_PI_2 : atan2(v, u) / 2;
    double sign = u <= 0 && angle < 0 ? -1 : 1;
    return (Vector){sign * cos(angle), sign * sin(angle)};
}

static inline Vector normal_at(const FpIo *io, int input, int x, int y)
{
    Vector tangent = tangent_at(io, input, x, y);
    return (Vector){tangent.y, -tangent.x};
}

/* A step in this direction that is one pixel along the nearer axis (Kyprianidis 2013, section 3.4).
 */
static inline Vector unit_step(Vector direction)
{
    double longer = fmax(fabs(direction.x), fabs(direction.y));
    return (Vector){direction.x / longer, direction.y / longer};
}

/* The eigenvalues of a stored tensor, the greater first. */
static inline Vector eigenvalues(const FpIo *io, int input, int x, int y)
{
    double e = (in(io, input, x, y, 2) - in(io, input, x, y, 0)) / 2,
           f = -in(io, input, x, y, 1) / 2,
           g = (in(io, input, x, y, 2) + in(io, input, x, y, 0)) / 2;
    double root = sqrt(square(e - g) + 4 * f * f);
    return (Vector){(e + g + root) / 2, fmax((e + g - root) / 2, 0)};
}

static inline double anisotropy(const FpIo *io, int input, int x, int y)
{
    Vector lambda = eigenvalues(io, input, x, y);
    return lambda.x > 0 ? (lambda.x - lambda.y) / (lambda.x + lambda.y) : 0;
}

static inline double slope_at(const FpIo *io, int input, int x, int y)
{
    return hypot(in(io, input, x + 1, y, 0) - in(io, input, x - 1, y, 0),
                 in(io, input, x, y + 1, 0) - in(io, input, x, y - 1, 0)) /
           2;
}

/* The width of a tanh and 0.6 pixels add as those of two blurs do. */
static inline double widened(double steepness, double slope)
{
    return 1 / hypot(1 / steepness, 0.6 * slope);
}
