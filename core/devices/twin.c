/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A back end that works on the CPU, and has another repeat its launches. */
#include "devices/twin.h"

#include <glib/gi18n-lib.h>

#include "base/memory.h"
#include "base/rect.h"
#include "cpu/cpu.h"
#include "graph/graph.h"

#define COMPARED_EXTENSIONS 8

typedef struct {
    FpBackend backend;
    FpBackend *cpu, *candidate;
    FpStrictness strictness;
    GHashTable *lengths; /* in floats, of each allocation */
    FpKernelCounts wanted, agreed;
    int extensions;
} Twin;

/* One operation's planes, copied whole to the candidate. */
typedef struct {
    FpBackend *backend;
    float *copies[FP_MAX_INPUTS + 1];
    int n_copies;
    float *result; /* the output, back on the host */
} Trial;

static void trial_clear(Trial *trial)
{
    for (int i = 0; i < trial->n_copies; i++)
        trial->backend->release(trial->backend, trial->copies[i]);
    fp_free(trial->result);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Trial, trial_clear)

static int length_of(const Twin *twin, const FpPlaneView *view)
{
    return GPOINTER_TO_INT(g_hash_table_lookup(twin->lengths, view->data));
}

static gboolean read_row(const FpRect *rect, float *to, gsize stride G_GNUC_UNUSED, gpointer from,
                         GError **error G_GNUC_UNUSED)
{
    memcpy(to, from, rect->width * sizeof(float));
    return TRUE;
}

static gboolean write_row(const FpRect *rect, const float *from, gsize stride G_GNUC_UNUSED,
                          gpointer to, GError **error G_GNUC_UNUSED)
{
    memcpy(to, from, rect->width * sizeof(float));
    return TRUE;
}

/* Points the view at a copy of its memory on the candidate. */
static gboolean send_plane(const Twin *twin, Trial *trial, FpPlaneView *view, GError **error)
{
    int length = length_of(twin, view);
    float *original = view->data;

    view->data = trial->backend->allocate(trial->backend, length * sizeof(float), error);
    if (!view->data)
        return FALSE;
    trial->copies[trial->n_copies++] = view->data;
    return trial->backend->upload(
        trial->backend,
        &(FpPlaneView){.data = view->data, .x = 0, .y = 0, .stride = length, .channels = 1},
        &(FpRect){0, 0, length, 1}, read_row, original, error);
}

static gboolean fetch_result(Trial *trial, float *memory, int length, GError **error)
{
    trial->result = fp_alloc(length * sizeof(float), error);
    return trial->result &&
           trial->backend->download(
               trial->backend,
               &(FpPlaneView){.data = memory, .x = 0, .y = 0, .stride = length, .channels = 1},
               &(FpRect){0, 0, length, 1}, write_row, trial->result, error) &&
           trial->backend->finish(trial->backend, TRUE, error);
}

/* How many pixels of one channel are too far off; all of them if one is not even a number. */
static int count_outliers(const FpPlaneView *expected, const FpPlaneView *actual,
                          const FpRect *rect, int channel, float tolerance)
{
    float largest = 1e-3f;
    int outliers = 0;

    for (int y = rect->y; y < fp_rect_bottom(*rect); y++)
        for (int x = rect->x; x < fp_rect_right(*rect); x++)
            largest = fmaxf(largest, fabsf(FP_VIEW_AT(expected, x, y)[channel]));
    for (int y = rect->y; y < fp_rect_bottom(*rect); y++) {
        for (int x = rect->x; x < fp_rect_right(*rect); x++) {
            float want = FP_VIEW_AT(expected, x, y)[channel];
            float got = FP_VIEW_AT(actual, x, y)[channel];
            if (!isfinite(want) != !isfinite(got))
                return G_MAXINT;
            outliers += fabsf(got - want) > tolerance * largest;
        }
    }
    return outliers;
}

/* Close inside `rect`, and untouched outside it. */
static gboolean agrees(const Twin *twin, const FpPlaneView *expected, float *result,
                       const FpRect *rect)
{
    FpPlaneView actual = *expected;
    actual.data = result;

    double allowed = ceil(twin->strictness.outliers * fp_rect_area(*rect));
    for (int c = 0; c < expected->channels; c++)
        if (count_outliers(expected, &actual, rect, c, twin->strictness.tolerance) > allowed)
            return FALSE;
    for (int y = rect->y; y < fp_rect_bottom(*rect); y++)
        memcpy(FP_VIEW_AT(&actual, rect->x, y), FP_VIEW_AT(expected, rect->x, y),
               sizeof(float) * rect->width * actual.channels);
    return memcmp(result, expected->data, length_of(twin, expected) * sizeof(float)) == 0;
}

static gboolean disagree(const char *kernel, GError **error)
{
    g_set_error(error, FP_ERROR, FP_ERROR_DEVICE,
                _("The GPU failed its self-check: the kernel “%s” disagrees with the CPU."),
                kernel);
    return FALSE;
}

static gboolean launch(FpBackend *self, const FpLaunch *launch, const FpRect *rect, GError **error)
{
    Twin *twin = (Twin *)self;
    if (twin->agreed.of[launch->kernel] >= 2 * twin->wanted.of[launch->kernel])
        return twin->cpu->launch(twin->cpu, launch, rect, error);

    /* A pixel that the candidate skips must not pass as an outlier. */
    const FpPlaneView *out = &launch->io.out;
    for (int y = rect->y; y < fp_rect_bottom(*rect); y++)
        for (int i = 0; i < rect->width * out->channels; i++)
            FP_VIEW_AT(out, rect->x, y)[i] = NAN;

    g_auto(Trial) trial = {.backend = twin->candidate};
    FpLaunch copy = *launch;
    for (int i = 0; i < FP_MAX_INPUTS; i++)
        if (copy.io.in[i].data && !send_plane(twin, &trial, &copy.io.in[i], error))
            return FALSE;
    gboolean ok =
        send_plane(twin, &trial, &copy.io.out, error) &&
        trial.backend->launch(trial.backend, &copy, rect, error) &&
        twin->cpu->launch(twin->cpu, launch, rect, error) &&
        fetch_result(&trial, copy.io.out.data, length_of(twin, out), error) &&
        (agrees(twin, out, trial.result, rect) || disagree(fp_kernel_name(launch->kernel), error));
    twin->agreed.of[launch->kernel] += ok;
    return ok;
}

static gboolean extend(FpBackend *self, const FpPlaneView *view, const FpRect *outer,
                       const FpRect *inner, GError **error)
{
    Twin *twin = (Twin *)self;
    if (twin->extensions++ >= COMPARED_EXTENSIONS)
        return twin->cpu->extend(twin->cpu, view, outer, inner, error);

    g_auto(Trial) trial = {.backend = twin->candidate};
    FpPlaneView copy = *view;
    return send_plane(twin, &trial, &copy, error) &&
           trial.backend->extend(trial.backend, &copy, outer, inner, error) &&
           twin->cpu->extend(twin->cpu, view, outer, inner, error) &&
           fetch_result(&trial, copy.data, length_of(twin, view), error) &&
           (agrees(twin, view, trial.result, &(FpRect){0}) || disagree("extend", error));
}

static gpointer allocate(FpBackend *self, gsize bytes, GError **error)
{
    Twin *twin = (Twin *)self;
    float *memory = twin->cpu->allocate(twin->cpu, bytes, error);
    if (memory) {
        memset(memory, 0, bytes);
        g_hash_table_insert(twin->lengths, memory, GINT_TO_POINTER(bytes / sizeof(float)));
    }
    return memory;
}

static void release(FpBackend *self, gpointer memory)
{
    Twin *twin = (Twin *)self;
    g_hash_table_remove(twin->lengths, memory);
    twin->cpu->release(twin->cpu, memory);
}

static void begin(FpBackend *self, int threads)
{
    Twin *twin = (Twin *)self;
    twin->cpu->begin(twin->cpu, threads);
    twin->candidate->begin(twin->candidate, threads);
}

static gboolean upload(FpBackend *self, const FpPlaneView *view, const FpRect *rect,
                       FpReadFunc read, gpointer data, GError **error)
{
    FpBackend *cpu = ((Twin *)self)->cpu;
    return cpu->upload(cpu, view, rect, read, data, error);
}

static gboolean download(FpBackend *self, const FpPlaneView *view, const FpRect *rect,
                         FpWriteFunc write, gpointer data, GError **error)
{
    FpBackend *cpu = ((Twin *)self)->cpu;
    return cpu->download(cpu, view, rect, write, data, error);
}

static gboolean finish(FpBackend *self, gboolean deliver, GError **error)
{
    FpBackend *cpu = ((Twin *)self)->cpu;
    return cpu->finish(cpu, deliver, error);
}

static void free_backend(FpBackend *self)
{
    Twin *twin = (Twin *)self;
    twin->cpu->free(twin->cpu);
    g_hash_table_unref(twin->lengths);
    g_free(twin);
}

FpBackend *fp_twin_backend_new(FpBackend *candidate, const FpKernelCounts *wanted,
                               const FpStrictness *strictness, GError **error)
{
    FpBackend *cpu = fp_cpu_backend_new(g_getenv("FLOWPAINT_CPU"), error);
    if (!cpu)
        return NULL;

    Twin *twin = g_new0(Twin, 1);
    twin->cpu = cpu;
    twin->candidate = candidate;
    twin->wanted = *wanted;
    twin->strictness = *strictness;
    twin->lengths = g_hash_table_new(NULL, NULL);
    twin->backend = (FpBackend){
        .name = cpu->name,
        .tile_bytes = cpu->max_tile_bytes,
        .max_tile_bytes = cpu->max_tile_bytes,
        .slice_cost = candidate->slice_cost,
        .begin = begin,
        .allocate = allocate,
        .release = release,
        .upload = upload,
        .launch = launch,
        .extend = extend,
        .download = download,
        .finish = finish,
        .free = free_backend,
    };
    return &twin->backend;
}

const FpKernelCounts *fp_twin_agreed(const FpBackend *twin)
{
    return &((const Twin *)twin)->agreed;
}
