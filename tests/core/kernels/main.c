/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Compares every kernel, on every instruction set that this processor runs, with its reference.
 * Prints TAP. An argument picks the kernel of that name. */
#include <stdio.h>
#include <stdlib.h>

#include "reference.h"

/* Floats round the output that a kernel must leave alone. */
#define MARGIN 64
#define UNTOUCHED (-12345.0f)

#define MAX_CLOSE_CALLS 8
#define MAX_TURNED_SHARE 0.02

static const Case *const lists[] = {color_cases,      linear_cases, tensor_cases,  kuwahara_cases,
                                    stroke_cases,     edge_cases,   surface_cases, brush_cases,
                                    watercolor_cases, light_cases,  media_cases};

#define NAME(name, Args) #name,
static const char *const kernel_names[] = {FP_KERNELS(NAME)};

static int close_calls; /* that the reference has met on this pixel */
static unsigned turned; /* a bit for each of them that is to go the other way */
static int tests, failures;

bool exceeds(double a, double b, double slack)
{
    if (fabs(a - b) >= slack || close_calls == MAX_CLOSE_CALLS)
        return a > b;
    return (a > b) != (turned >> close_calls++ & 1);
}

static void report(bool ok, const char *kernel, const char *what, const char *isa)
{
    printf("%s %d /kernels/%s/%s%s%s\n", ok ? "ok" : "not ok", ++tests, kernel, what,
           *isa ? "/" : "", isa);
    failures += !ok;
}

static double error_at(const Case *test, const FpLaunch *launch, int x, int y, unsigned turn,
                       double *wanted)
{
    const float *got = FP_VIEW_AT(&launch->io.out, x, y);
    double error = 0;

    close_calls = 0;
    turned = turn;
    for (int c = 0; c < test->channels; c++)
        wanted[c] = NAN;
    test->reference(launch, x, y, wanted);
    for (int c = 0; c < test->channels; c++) {
        double difference = fabs(got[c] - wanted[c]) / fmax(fabs(wanted[c]), 1);
        error = isnan(difference) ? INFINITY : fmax(error, difference);
    }
    return error;
}

static bool matches(const Case *test, const FpLaunch *launch)
{
    int wrong = 0, needed_turning = 0;
    double worst = 0, wanted[MAX_CHANNELS];

    for (int y = CHECKED.y; y < CHECKED.y + CHECKED.height; y++) {
        for (int x = CHECKED.x; x < CHECKED.x + CHECKED.width; x++) {
            double error = error_at(test, launch, x, y, 0, wanted);
            int calls = close_calls;

            needed_turning += error > test->tolerance;
            for (unsigned turn = 1; error > test->tolerance && turn < 1U << calls; turn++) {
                error = fmin(error, error_at(test, launch, x, y, turn, wanted));
                calls = MAX(calls, close_calls);
            }
            worst = fmax(worst, error);
            if (error > test->tolerance && wrong++ == 0) {
                error_at(test, launch, x, y, 0, wanted);
                for (int c = 0; c < test->channels; c++)
                    printf("# %d, %d, channel %d: %.9g for %.9g\n", x, y, c,
                           FP_VIEW_AT(&launch->io.out, x, y)[c], wanted[c]);
            }
        }
    }
    printf("# error %.1e of %.0e allowed; %d pixels wrong, %d close calls turned\n", worst,
           test->tolerance, wrong, needed_turning - wrong);
    return wrong == 0 && needed_turning <= MAX_TURNED_SHARE * CHECKED.width * CHECKED.height;
}

static bool check(const Case *test, const FpIsa *isa)
{
    FpRect rect = CHECKED;
    int row = rect.width * test->channels, stride = row + MARGIN,
        size = MARGIN + stride * rect.height;
    float *memory = malloc(size * sizeof *memory);
    FpLaunch launch = {test->kernel, .args = test->args};

    launch.io = (FpIo){{memory + MARGIN, rect.x, rect.y, stride, test->channels},
                       .left = rect.x,
                       .top = rect.y,
                       .right = rect.x + rect.width - 1,
                       .bottom = rect.y + rect.height - 1};
    for (int i = 0; i < FP_MAX_INPUTS; i++)
        launch.io.in[i] = sample_view(test->in[i]);
    for (int i = 0; i < size; i++)
        memory[i] = UNTOUCHED;

    isa->kernels[test->kernel](&launch, &rect);

    bool ok = matches(test, &launch);
    for (int i = 0; i < size; i++)
        ok &= i % stride >= MARGIN || memory[i] == UNTOUCHED;
    free(memory);
    return ok;
}

static void check_kernel(FpKernelId kernel)
{
    bool has_reference = false;

    for (size_t list = 0; list < G_N_ELEMENTS(lists); list++) {
        for (const Case *test = lists[list]; test->mode; test++) {
            has_reference |= test->kernel == kernel;
            for (int i = 0; test->kernel == kernel && fp_cpu_isa(i); i++)
                report(check(test, fp_cpu_isa(i)), kernel_names[kernel], test->mode,
                       fp_cpu_isa(i)->name);
        }
    }
    if (!has_reference)
        report(false, kernel_names[kernel], "has-a-reference", "");
}

int main(int argc, char **argv)
{
    for (int kernel = 0; kernel < FP_N_KERNELS; kernel++)
        if (argc < 2 || strcmp(argv[1], kernel_names[kernel]) == 0)
            check_kernel(kernel);
    printf("1..%d\n", tests);
    return failures || !tests;
}
