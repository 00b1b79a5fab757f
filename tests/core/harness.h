/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What core's tests share: running recipes on pictures in memory, and watching the engine. */
#pragma once

#include "picture.h"

#include "base/rect.h"
#include "graph/job.h"
#include "render/renderer.h"
#include "settings/recipe.h"

/* Two ways to the same pixels may differ by this. The promise to users is 1/255. */
#define SAME 1e-6

/* Fails the test with a message, and goes on. */
#define CHECK(condition, ...) ((condition) ? (void)0 : (g_test_message(__VA_ARGS__), g_test_fail()))

void harness_init(int *argc, char ***argv);
/* Adds the test PATH/NAME for every filter. */
void add_for_each_filter(const char *path, void (*test)(const FpFilter *filter));
/* The same sequence in every run of a test, unless it is run with `-m thorough`. */
GRand *test_random(void);

/* The filter as a recipe: at its defaults, then with each preset. */
GStrv styles_of(const FpFilter *filter);
/* The filter as a recipe that adds no pattern of its own, or NULL if it always does. */
const char *plain_style(const FpFilter *filter);
/* The filter as a recipe that leaves an even colour as it is, or NULL if it draws instead. */
const char *painterly_style(const FpFilter *filter);
/* Any settings that the dialog's sliders offer, but for `scale`. */
char *random_style(const FpFilter *filter, GRand *random);

typedef struct {
    const Picture *picture;
    gboolean has_alpha;
    gboolean endless; /* the picture repeats for ever */
    const Picture *maps[FP_N_MAPS];
} Input;

/* Callbacks on a Picture. They fail the test for a rectangle outside it, or one written twice. */
gboolean read_picture(const FpRect *rect, float *rgba, gsize stride, gpointer picture,
                      GError **error);
gboolean write_picture(const FpRect *rect, const float *rgba, gsize stride, gpointer picture,
                       GError **error);

/* On one thread. */
FpRenderer *renderer_for(const Input *input);
FpRecipe *parse(const char *text);
Picture *render_area(FpRenderer *renderer, const char *recipe, FpRect area);
/* The whole of the result. */
Picture *render_input(const Input *input, const char *format, ...) G_GNUC_PRINTF(2, 3);
#define render(opaque, ...) render_input(&(Input){.picture = (opaque)}, __VA_ARGS__)

/* Stands between the engine and the CPU back end, whose fresh memory it fills with NaN. Each thread
 * has its own. */
typedef struct {
    const char *isa;               /* for renderers that have not run yet; NULL for the best */
    gboolean tiny_tiles;           /* cut blocks, tiles and launches far smaller than pays */
    double launched[FP_N_KERNELS]; /* pixels that each kernel has computed */
    double read;                   /* pixels that read_picture() has given */
} Probe;

extern _Thread_local Probe probe;

/* The pixels that all kernels have computed. */
double probe_launched(void);
