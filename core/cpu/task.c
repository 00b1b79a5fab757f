/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The back end's operations, each cut into patches that threads can share. */
#include "cpu/task.h"

#include "base/memory.h"

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

/* A launch is shared out in patches. They are whole rows unless it is very wide: two threads that
 * work side by side pass cache lines to and fro at every row. */
#define PATCH_WIDTH 2048
#define PATCH_HEIGHT 16
#define PATCHES_PER_THREAD 32

FpTask fp_launch_task(const FpIsa *isa, const FpLaunch *launch, const FpRect *rect, int threads)
{
    FpTiling patches = {.whole = *rect, .columns = MAX(rect->width / PATCH_WIDTH, 1)};
    int enough = (threads * PATCHES_PER_THREAD - 1) / patches.columns + 1;

    patches.rows = MIN(MAX(rect->height / PATCH_HEIGHT, enough), rect->height);
    patches.columns =
        MAX(patches.columns, MIN(threads / patches.rows, rect->width / FP_MIN_LAUNCH_WIDTH));
    return (FpTask){.kernel = isa->kernels[launch->kernel], .launch = *launch, .patches = patches};
}

static void repeat_pixel(float *to, const float *pixel, int channels, int count)
{
    for (int i = 0; i < count; i++)
        for (int c = 0; c < channels; c++)
            to[i * channels + c] = pixel[c];
}

/* A task that fills whole rows of `out` from the pixels within the launch's bounds. */
static void extend_rows(const FpLaunch *launch, const FpRect *rows)
{
    const FpIo *io = &launch->io;
    const FpPlaneView *view = &io->out;

    for (int y = rows->y; y < fp_rect_bottom(*rows); y++) {
        int from = CLAMP(y, io->top, io->bottom);
        if (from != y)
            memcpy(FP_VIEW_AT(view, io->left, y), FP_VIEW_AT(view, io->left, from),
                   sizeof(float) * view->channels * (io->right + 1 - io->left));
        repeat_pixel(FP_VIEW_AT(view, rows->x, y), FP_VIEW_AT(view, io->left, from), view->channels,
                     io->left - rows->x);
        repeat_pixel(FP_VIEW_AT(view, io->right + 1, y), FP_VIEW_AT(view, io->right, from),
                     view->channels, fp_rect_right(*rows) - 1 - io->right);
    }
}

FpTask fp_extend_task(const FpPlaneView *view, const FpRect *outer, const FpRect *inner,
                      int threads)
{
    return (FpTask){
        .kernel = extend_rows,
        .launch.io = fp_io_within(view, inner),
        .patches = {.whole = *outer, .columns = 1, .rows = MIN(2 * threads, outer->height)}};
}

FpTask fp_table_task(FpTableFunc table, const FpLaunch *launch, const FpRect *rows)
{
    return (FpTask){.table = table,
                    .launch = *launch,
                    .patches = {.whole = *rows, .columns = 1, .rows = rows->height}};
}

/* A task whose rows are pages. */
static void touch_pages(const FpLaunch *launch, const FpRect *pages)
{
    for (int y = pages->y; y < fp_rect_bottom(*pages); y++)
        *FP_VIEW_AT(&launch->io.out, 0, y) = 0;
}

FpTask fp_touch_task(float *memory, int pages)
{
    return (FpTask){
        .kernel = touch_pages,
        .launch.io.out = {.data = memory, .stride = FP_HUGE_PAGE / sizeof(float), .channels = 1},
        .patches = {.whole = {0, 0, 1, pages}, .columns = 1, .rows = pages}};
}

/* Gaussian tails underflow all the time, and x86 processors crawl through denormal numbers. */
void fp_task_run(const FpTask *task, int first, int count)
{
#ifdef __x86_64__
    const unsigned flush_to_zero = 0x8000, denormals_are_zero = 0x40, mode = _mm_getcsr();
    _mm_setcsr(mode | flush_to_zero | denormals_are_zero);
#endif
    for (int i = first; i < first + count; i++) {
        FpRect patch = fp_tile(&task->patches, i / task->patches.rows, i % task->patches.rows);
        if (task->table)
            task->table(&task->launch.args, patch.y, FP_VIEW_AT(&task->launch.io.out, 0, patch.y));
        else
            task->kernel(&task->launch, &patch);
    }
#ifdef __x86_64__
    _mm_setcsr(mode);
#endif
}
