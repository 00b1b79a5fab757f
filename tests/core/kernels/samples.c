/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The planes that the kernels are checked on. Each pixel is a function of its position. */
#include <stdint.h>
#include <stdlib.h>

#include "reference.h"

#define TAP_GROUPS 7

static const FpRect covered = {-64, -56, 244, 180};

/* From 0 to 1. */
static double chance(int x, int y, int stream)
{
    uint64_t bits = ((uint64_t)(x + 999) * 4099 + (uint64_t)(y + 999)) * 4099 + (uint64_t)stream;
    for (int round = 0; round < 3; round++) {
        bits *= 6364136223846793005U;
        bits ^= bits >> 29;
    }
    return (double)(bits >> 40) / (1 << 24);
}

/* Waves and edges with a little grain, and some patches that are quite flat. */
static double photo(int x, int y, int channel)
{
    int patch_x = (x + 700) / 7, patch_y = (y + 600) / 6;
    if (chance(patch_x, patch_y, 0) < 0.15)
        return chance(patch_x, patch_y, 1 + channel);
    return 0.5 + 0.2 * sin(0.21 * x + 0.13 * y + channel) +
           0.2 * tanh(4 * sin(0.3 * y - 0.17 * x)) + 0.08 * (chance(x, y, channel) - 0.5);
}

/* Where a streamline samples it a thousandth of a pixel off, that hardly shows. */
static double soft_photo(int x, int y, int channel)
{
    return 0.5 + 0.25 * sin(0.31 * x + 0.2 * y + channel) +
           0.2 * sin(0.4 * y - 0.27 * x + 2 * channel);
}

/* Any direction and size, often exactly along an axis or a diagonal, and sometimes none. */
static Vector any_flow(int x, int y, int stream)
{
    static const Vector exact[] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {0, 0}};
    int kind = (int)(30 * chance(x, y, stream));
    double angle = 2 * G_PI * chance(x, y, stream + 1),
           size = pow(10, 1 - 8 * chance(x, y, stream + 2));
    Vector unit = kind < 5 ? exact[kind] : (Vector){cos(angle), sin(angle)};
    return (Vector){size * unit.x, size * unit.y};
}

static void tensor(int x, int y, int stream, double *out)
{
    Vector flow = any_flow(x, y, stream);
    double length = hypot(flow.x, flow.y),
           size = length > 0 ? (0.02 + chance(x, y, stream + 3)) / length : 0;

    out[0] = flow.x * size;
    out[1] = flow.y * size;
    out[2] = length * size / fmin(0.01 + 1.1 * chance(x, y, stream + 4), 1);
    out[3] = chance(x, y, stream + 5) < 0.35;
}

static void moments(int x, int y, double gain, double *out)
{
    for (int c = 0; c < 3; c++) {
        out[c] = gain * (photo(x, y, c) - 0.5 + 0.2 * (chance(x, y, 9 + c) - 0.5));
        out[3] += square(out[c]);
    }
}

/* Colours times their shares, then the logs of their weights. */
static void unmixed(int x, int y, int count, double *out)
{
    for (int k = 0; k < count; k++) {
        double share = 1e-4 + pow(chance(x, y, 50 + k), 6);
        for (int c = 0; c < 4; c++)
            out[4 * k + c] = share * (c < 3 ? chance(x, y, 4 * k + c) : 1);
        out[4 * count + k] = -200 * chance(x, y, 60) - 9 * chance(x, y, 61 + k);
    }
}

static void colours(Sample sample, int x, int y, double *out)
{
    static const double faults[] = {NAN, INFINITY, -INFINITY, 1e38, -3, 4};
    double alpha = clamp(2 * chance(x, y, 5) - 0.5, 0, 1);

    for (int c = 0; c < 4; c++) {
        double value = sample == SOFT_PHOTO ? soft_photo(x, y, c) : photo(x, y, c);
        int fault = (int)(120 * chance(x, y, 20 + c));
        if (sample == WIDE_PHOTO)
            value = 4 * pow(chance(x, y, c), 3) - 0.1 - (chance(x, y, 6) < 0.1);
        else if (sample == BROKEN_PHOTO)
            value = abs(x - 20) < 3 && abs(y - 9) < 3 ? NAN
                    : fault < 6                       ? faults[fault]
                    : c < 3                           ? value
                                                      : alpha;
        else if (sample == CUT_OUT)
            value = c < 3 ? value * alpha : alpha;
        else if (sample == TRANSLUCENT && c == 3)
            value = alpha;
        else if (sample == LAB)
            value = c == 0 ? 1.4 * chance(x, y, 0) - 0.2 : 0.5 * (value - 0.5);
        out[c] = value;
    }
}

static int pixel(Sample sample, int x, int y, double *out)
{
    double angle = 0.09 * x - 0.05 * y + 1.5 * sin(0.23 * y + 0.11 * x);

    switch (sample) {
    case MOMENTS:
    case HUGE_MOMENTS:
        moments(x, y, sample == MOMENTS ? 1 : 1e4, out);
        return 4;
    case SQUARE_SUMS: /* as if of 4 by 4 pixels */
        for (int c = 0; c < 3; c++) {
            out[c] = 16 * (photo(x, y, c) - 0.5);
            out[3] += square(out[c]) / 16;
        }
        out[3] += 16 * (0.002 + 0.1 * square(chance(x, y, 7)));
        return 4;
    case GREY:
        out[0] = photo(x, y, 1);
        return 1;
    case PAIRED:
    case SOFT_PAIRED:
        for (int below = 0; below < 2; below++)
            out[below] = (sample == PAIRED ? photo : soft_photo)(x, y + below, 0);
        return 2;
    case RESPONSE:
        out[0] = 1.6 * photo(x, y, 2) - 0.3;
        return 1;
    case SHARE:
        out[0] = clamp(1.2 * chance(x, y, 30) - 0.1, 0, 1);
        return 1;
    case SIGN: /* with stretches of none, as long as any vector */
        out[0] = y % 5 ? floor(3 * chance(x, y, 31)) - 1 : 0;
        return 1;
    case TENSOR:
    case OTHER_TENSOR:
        tensor(x, y, 10 * (int)sample, out);
        return 4;
    case FLOW:
        out[0] = any_flow(x, y, 40).x;
        out[1] = any_flow(x, y, 40).y;
        return 2;
    case SMOOTH_FLOW:
        out[0] = cos(angle) * pow(10, -3 + 2 * sin(0.1 * x));
        out[1] = sin(angle) * pow(10, -3 + 2 * sin(0.1 * x));
        return 2;
    case NO_FLOW:
        return 2;
    case TANGENT:
        angle += chance(x, y, 32) + (chance(x, y, 33) < 0.5 ? G_PI : 0);
        out[0] = cos(angle);
        out[1] = sin(angle);
        return 2;
    case ELLIPSE:
        out[0] = floor(4 * TAP_ROWS * chance(x, y, 34));
        return 1;
    case QUADRANTS:
        unmixed(x, y, 4, out);
        return 20;
    case MARKS:
        sample_mark(x, y, out);
        return FP_MARK_CHANNELS;
    case STROKES:
        sample_stroke(x, y, out);
        return FP_STROKE_CHANNELS;
    default:
        colours(sample, x, y, out);
        return 4;
    }
}

/* A table of the Kuwahara filter's layout, with taps and weights at random. */
static FpPlaneView make_taps(void)
{
    static FpTapGroup table[TAP_ROWS][1 + TAP_GROUPS];

    for (int row = 0; row < TAP_ROWS; row++) {
        int groups = TAP_GROUPS - row;
        double total[4] = {0};

        memcpy(table[row], &(float){(float)groups}, sizeof(float));
        for (int i = 0; i < groups * FP_GROUP_TAPS * 4; i++)
            total[i % 4] += 2 * chance(row, i, 0);
        for (int i = 0; i < groups * FP_GROUP_TAPS * 4; i++) {
            FpTapGroup *group = &table[row][1 + i / 4 / FP_GROUP_TAPS];
            int tap = i / 4 % FP_GROUP_TAPS;
            double even = chance(row, i, 0) / total[i % 4];

            group->dx[tap] = (int)(9 * chance(row, i, 1)) - 4;
            group->dy[tap] = (int)(4 * chance(row, i, 2));
            group->weight[tap].even[i % 4] = (float)even;
            group->weight[tap].odd[i % 4] = (float)(even * (2 * chance(row, i, 3) - 1));
        }
    }
    return (FpPlaneView){(float *)table, 0, 0, sizeof table[0] / (sizeof(float)), 1};
}

static FpPlaneView make(Sample sample)
{
    int channels = pixel(sample, 0, 0, (double[MAX_CHANNELS]){0});
    FpPlaneView view = {NULL, covered.x, covered.y, covered.width * channels + 4, channels};

    view.data = calloc((size_t)view.stride * covered.height, sizeof(float));
    for (int y = covered.y; y < covered.y + covered.height; y++) {
        for (int x = covered.x; x < covered.x + covered.width; x++) {
            double values[MAX_CHANNELS] = {0};
            pixel(sample, x, y, values);
            for (int c = 0; c < channels; c++)
                FP_VIEW_AT(&view, x, y)[c] = (float)values[c];
        }
    }
    return view;
}

static FpPlaneView views[N_SAMPLES];

FpPlaneView sample_view(Sample sample)
{
    if (sample != ABSENT && !views[sample].data)
        views[sample] = sample == TAPS ? make_taps() : make(sample);
    return views[sample];
}

Sample sample_of(const FpPlaneView *view)
{
    Sample sample = ABSENT;
    while (views[sample].data != view->data)
        sample++;
    return sample;
}

int sample_floats(Sample sample)
{
    return sample_view(sample).stride * (sample == TAPS ? TAP_ROWS : covered.height);
}
