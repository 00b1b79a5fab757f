/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Takes the flicker out of a filtered clip, whatever the filter, by holding still what is still. */
#include "steady.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "render/renderer.h"
#include "settings/settings.h"

#define CELL FP_CELL_SIDE
#define CELL_SAMPLES (CELL * FP_CHANNELS) /* in one row */
#define PATCH 4                           /* cells a side */
#define WEIGHT_BITS 15
/* Differences are taken without these low bits, so that a cell's sum fits 16. */
#define COARSE_BITS 4
#define COARSE_LEVEL (FP_SAMPLE_LEVEL >> COARSE_BITS)

/* A cell moves if it differs from its average by more than grain does. Grain cancels over a patch,
 * so there a far smaller shift tells of a shadow, a fade or a plain thing passing. In 8-bit levels.
 */
#define GRAIN(strength) (2 + 0.8F * (float)(strength))
#define SHIFT(strength) (1 + 0.3F * (float)(strength))
/* When this share of the cells moves, or this much more than a frame ago, it is the camera or a
 * cut, and the rest only seems still. */
#define PAN_SHARE 0.5
#define CUT_RISE 0.2
/* An average never quite rests, and a threshold in the filter would amplify what is left. So the
 * filter's input follows it only beyond this many levels, like a gear with play. */
#define PLAY(strength) (0.25F * (float)(strength))

/* A filter may draw a halo round what moves, which crosses a cell after the thing itself. So a
 * cell's results are averaged again only this many frames later. */
#define WAKE 8

/* How an average lengthens with the distance from any motion. */
typedef struct {
    double near, far; /* in pixels at scale 1: where it starts, and where it is at its longest */
    int frames;       /* at its longest, for each step of strength */
} Ramp;

/* What moves changes the result beyond its own outline, so results keep further away from it. */
static const Ramp input_ramp = {.near = 0, .far = 8, .frames = 2};
static const Ramp result_ramp = {.near = 0, .far = 12, .frames = 3};

typedef struct {
    int squares;                        /* of the coarse differences from the average */
    gint16 sums[FP_CHANNELS];           /* of the same */
    guint8 distance;                    /* to the nearest cell that moves, in half cells */
    guint8 wake;                        /* frames until its results are averaged again */
    guint8 input_memory, result_memory; /* how many earlier frames count */
} Cell;

struct FpSteady {
    int width, height, columns, rows, strength;
    gboolean has_started;
    double moving_share; /* of the cells, in the last frame */
    guint8 longest_input[G_MAXUINT8 + 1], longest_result[G_MAXUINT8 + 1]; /* by distance */
    Cell *cells;
    FpVideoFrame average, shown, result;
    /* Each is a row of samples. The last belongs to the results' thread. */
    gint16 *keep, *play, *result_keep;
};

static void tabulate(guint8 *longest, const Ramp *ramp, double scale, int strength)
{
    for (int distance = 0; distance <= G_MAXUINT8; distance++) {
        double pixels = distance * (CELL / 2.0) / scale;
        double share = CLAMP((pixels - ramp->near) / (ramp->far - ramp->near), 0, 1);
        longest[distance] = (guint8)ceil(share * share * ramp->frames * strength);
    }
}

FpSteady *fp_steady_new(int width, int height, int strength, GError **error)
{
    FpSteady *s = g_new0(FpSteady, 1);
    double scale = fp_resolve_scale(0, &(FpRect){0, 0, width, height});
    gsize row = (gsize)fp_cells_along(width) * CELL_SAMPLES;
    gsize cells_size = fp_count_cells(width, height) * sizeof(Cell);

    s->width = width;
    s->height = height;
    s->columns = fp_cells_along(width);
    s->rows = fp_cells_along(height);
    s->strength = strength;
    tabulate(s->longest_input, &input_ramp, scale, strength);
    tabulate(s->longest_result, &result_ramp, scale, strength);
    s->keep = g_new(gint16, row);
    s->play = g_new(gint16, row);
    s->result_keep = g_new(gint16, row);
    if (!fp_video_frame_init(&s->average, width, height, error) ||
        !fp_video_frame_init(&s->shown, width, height, error) ||
        !fp_video_frame_init(&s->result, width, height, error) ||
        !(s->cells = fp_alloc(cells_size, error))) {
        fp_steady_free(s);
        return NULL;
    }
    memset(s->result.samples, 0, fp_video_frame_size(&s->result));
    return s;
}

void fp_steady_free(FpSteady *s)
{
    fp_video_frame_clear(&s->average);
    fp_video_frame_clear(&s->shown);
    fp_video_frame_clear(&s->result);
    fp_free(s->cells);
    g_free(s->keep);
    g_free(s->play);
    g_free(s->result_keep);
    g_free(s);
}

static Cell *cell_at(const FpSteady *s, int column, int row)
{
    return s->cells + (gsize)row * s->columns + column;
}

/* The row of pixels just below a row of cells. */
static int end_of_row(const FpSteady *s, int row)
{
    return MIN((row + 1) * CELL, s->height);
}

/* `count` is the number of samples in each of its rows. */
static inline void compare_cell(FpSteady *s, const FpVideoFrame *frame, int column, int row,
                                int count)
{
    Cell *cell = cell_at(s, column, row);
    gint16 sums[CELL_SAMPLES] = {0};
    int squares = 0;

    for (int y = row * CELL; y < end_of_row(s, row); y++) {
        const FpSample *now = fp_video_frame_at(frame, column * CELL, y),
                       *average = fp_video_frame_at(&s->average, column * CELL, y);
#pragma GCC unroll 1
        for (int i = 0; i < count; i++) {
            gint16 difference = (gint16)((now[i] >> COARSE_BITS) - (average[i] >> COARSE_BITS));
            squares += difference * difference;
            sums[i] += difference;
        }
    }
    cell->squares = squares;
    for (int c = 0; c < FP_CHANNELS; c++)
        cell->sums[c] = (gint16)(sums[c] + sums[c + 4] + sums[c + 8] + sums[c + 12]);
}

static void compare_row(FpSteady *s, const FpVideoFrame *frame, int row)
{
    int n_whole = s->width / CELL;

    for (int column = 0; column < n_whole; column++)
        compare_cell(s, frame, column, row, CELL_SAMPLES);
    if (n_whole < s->columns)
        compare_cell(s, frame, n_whole, row, s->width % CELL * FP_CHANNELS);
}

/* Sets each cell's distance to 0 if it moves, and to the most if not. Returns how many move. Both
 * limits are on a root mean square over three colours; alpha only adds to it. */
static int mark_patch(FpSteady *s, int left, int top, float grain, float shift)
{
    int right = MIN(left + PATCH, s->columns), bottom = MIN(top + PATCH, s->rows);
    int n_cells = (right - left) * (bottom - top), n_quiet = 0;
    float sums[FP_CHANNELS] = {0}, shifted = 0;

    for (int row = top; row < bottom; row++) {
        for (int column = left; column < right; column++) {
            Cell *cell = cell_at(s, column, row);
            gboolean moves = (float)cell->squares > 3 * CELL * CELL * grain * grain;
            cell->distance = moves ? 0 : G_MAXUINT8;
            cell->wake = moves ? WAKE : MAX(cell->wake - 1, 0);
            n_quiet += !moves;
            for (int c = 0; !moves && c < FP_CHANNELS; c++)
                sums[c] += cell->sums[c];
        }
    }
    for (int c = 0; c < FP_CHANNELS; c++)
        shifted += sums[c] * sums[c];

    /* The square of a sum of grain grows as the number of its terms. */
    float limit = shift * CELL * CELL * PATCH;
    if (shifted <= 3 * limit * limit * (float)n_quiet)
        return n_cells - n_quiet;
    for (int row = top; row < bottom; row++)
        for (int column = left; column < right; column++)
            cell_at(s, column, row)->distance = 0;
    return n_cells;
}

/* One of the two sweeps of a chamfer transform: `step` is 1 from the first cell, -1 from the last.
 */
static void spread_distances(FpSteady *s, int step)
{
    for (int j = 0, row = step > 0 ? 0 : s->rows - 1; j < s->rows; j++, row += step) {
        for (int i = 0, column = step > 0 ? 0 : s->columns - 1; i < s->columns;
             i++, column += step) {
            Cell *cell = cell_at(s, column, row);
            int distance = i > 0 ? MIN(cell->distance, cell[-step].distance + 2) : cell->distance;
            if (j > 0) {
                const Cell *before = cell_at(s, column, row - step);
                distance = MIN(distance, before->distance + 2);
                distance = MIN(distance, before[column > 0 ? -1 : 0].distance + 3);
                distance = MIN(distance, before[column + 1 < s->columns].distance + 3);
            }
            cell->distance = (guint8)distance;
        }
    }
}

/* Finds each cell's distance from motion. Returns FALSE if nothing can be taken for still. */
static gboolean find_motion(FpSteady *s, const FpVideoFrame *frame)
{
    int n_moving = 0;
    float grain = GRAIN(s->strength) * COARSE_LEVEL, shift = SHIFT(s->strength) * COARSE_LEVEL;

    for (int row = 0; row < s->rows; row++)
        compare_row(s, frame, row);
    for (int row = 0; row < s->rows; row += PATCH)
        for (int column = 0; column < s->columns; column += PATCH)
            n_moving += mark_patch(s, column, row, grain, shift);

    double before = s->moving_share;
    s->moving_share = (double)n_moving / ((double)s->columns * s->rows);
    if (s->moving_share > MIN(PAN_SHARE, before + CUT_RISE))
        return FALSE;
    spread_distances(s, 1);
    spread_distances(s, -1);
    return TRUE;
}

static void fill_cell(gint16 *row, int column, int value)
{
    for (int i = 0; i < CELL_SAMPLES; i++)
        row[column * CELL_SAMPLES + i] = (gint16)value;
}

/* The old average's weight, if it stands for `memory` frames. */
static int weight_of(int memory)
{
    return (memory << WEIGHT_BITS) / (memory + 1);
}

static inline FpSample blend(FpSample now, FpSample before, gint16 keep)
{
    return (FpSample)(now +
                      (((gint16)(before - now) * keep + (1 << WEIGHT_BITS) / 2) >> WEIGHT_BITS));
}

static void calm_row(FpSteady *s, FpVideoFrame *frame, int row)
{
    const gint16 *keep = s->keep, *play = s->play;
    int count = s->width * FP_CHANNELS, most_play = (int)(PLAY(s->strength) * FP_SAMPLE_LEVEL);

    for (int column = 0; column < s->columns; column++) {
        int memory = cell_at(s, column, row)->input_memory;
        fill_cell(s->keep, column, weight_of(memory));
        fill_cell(s->play, column, memory > 0 ? most_play : 0);
    }
    for (int y = row * CELL; y < end_of_row(s, row); y++) {
        FpSample *now = fp_video_frame_at(frame, 0, y),
                 *average = fp_video_frame_at(&s->average, 0, y);
        FpSample *shown = fp_video_frame_at(&s->shown, 0, y);
#pragma omp simd
        for (int i = 0; i < count; i++) {
            FpSample mean = average[i] = blend(now[i], average[i], keep[i]);
            gint16 lag = (gint16)(shown[i] - mean), most = play[i], least = (gint16)-most;
            lag = lag < most ? lag : most;
            lag = lag > least ? lag : least;
            now[i] = shown[i] = (FpSample)(mean + lag);
        }
    }
}

static void start_afresh(FpSteady *s, FpVideoFrame *frame)
{
    gsize size = fp_video_frame_size(frame);
    gsize n_cells = fp_count_cells(s->width, s->height);

    memcpy(s->average.samples, frame->samples, size);
    memcpy(s->shown.samples, frame->samples, size);
    memset(s->cells, 0, n_cells * sizeof(Cell));
    memset(frame->stillness, 0, n_cells);
    s->has_started = TRUE;
}

void fp_steady_input(FpSteady *s, FpVideoFrame *frame)
{
    if (!s->has_started || !find_motion(s, frame)) {
        start_afresh(s, frame);
        return;
    }
    for (gsize i = 0; i < fp_count_cells(s->width, s->height); i++) {
        Cell *cell = &s->cells[i];
        cell->input_memory = MIN(cell->input_memory + 1, s->longest_input[cell->distance]);
        cell->result_memory =
            cell->wake ? 0 : MIN(cell->result_memory + 1, s->longest_result[cell->distance]);
        frame->stillness[i] = cell->result_memory;
    }
    for (int row = 0; row < s->rows; row++)
        calm_row(s, frame, row);
}

void fp_steady_result(FpSteady *s, FpVideoFrame *frame)
{
    const gint16 *keep = s->result_keep;
    const guint8 *stillness = frame->stillness;
    int count = s->width * FP_CHANNELS;

    for (int row = 0; row < s->rows; row++) {
        for (int column = 0; column < s->columns; column++)
            fill_cell(s->result_keep, column, weight_of(*stillness++));
        for (int y = row * CELL; y < end_of_row(s, row); y++) {
            FpSample *now = fp_video_frame_at(frame, 0, y),
                     *average = fp_video_frame_at(&s->result, 0, y);
#pragma omp simd
            for (int i = 0; i < count; i++)
                now[i] = average[i] = blend(now[i], average[i], keep[i]);
        }
    }
}
