/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Times every filter on the CPU and the GPU, and compares their pictures. */
#include "devices.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <omp.h>
#include <string.h>

#include "devices/devices.h"
#include "render/renderer.h"
#include "settings/recipe.h"

enum { SIDE = 1000, CHANNELS = 4, ROW = SIDE * CHANNELS, FLOATS = SIDE * ROW, RUNS = 2 };

/* Curved bands with grain: the time that streamlines take depends on there being a flow. */
static float *make_picture(void)
{
    float *pixels = g_new(float, FLOATS);
    g_autoptr(GRand) grain = g_rand_new_with_seed(1);

    for (int y = 0; y < SIDE; y++) {
        for (int x = 0; x < SIDE; x++) {
            float *pixel = &pixels[y * ROW + x * CHANNELS];
            const double phase = hypot(x - 300, y - 400) / 14 + 3 * sin(x / 70.0) * cos(y / 90.0);
            for (int c = 0; c < 3; c++)
                pixel[c] = (float)(0.5 + 0.4 * tanh(3 * sin(phase + c)) +
                                   g_rand_double_range(grain, -0.03, 0.03));
            pixel[3] = 1;
        }
    }
    return pixels;
}

static float *row_of(const FpRect *rect, int y, float *pixels)
{
    return pixels + (gsize)(rect->y + y) * ROW + (gsize)rect->x * CHANNELS;
}

static gboolean read_pixels(const FpRect *rect, float *rgba, gsize stride, gpointer pixels,
                            G_GNUC_UNUSED GError **error)
{
    for (int y = 0; y < rect->height; y++)
        memcpy(rgba + y * stride, row_of(rect, y, pixels), sizeof *rgba * CHANNELS * rect->width);
    return TRUE;
}

static gboolean write_pixels(const FpRect *rect, const float *rgba, gsize stride, gpointer pixels,
                             G_GNUC_UNUSED GError **error)
{
    for (int y = 0; y < rect->height; y++)
        memcpy(row_of(rect, y, pixels), rgba + y * stride, sizeof *rgba * CHANNELS * rect->width);
    return TRUE;
}

/* Prints the best time as a cell of the table, or the error. */
static gboolean time_filter(FpRenderer *renderer, FpDevice device, const FpFilter *filter,
                            float *result)
{
    const FpRect whole = {0, 0, SIDE, SIDE};
    FpRecipe recipe = {.n_steps = 1};
    gint64 best = G_MAXINT64;

    fp_settings_init(&recipe.steps[0], filter);
    for (int run = 0; run < RUNS; run++) {
        g_autoptr(GError) error = NULL;
        const gint64 start = g_get_monotonic_time();
        if (!fp_renderer_run(renderer, &recipe, &whole, write_pixels, result, &error)) {
            g_print("  %s", error->message);
            return FALSE;
        }
        best = MIN(best, g_get_monotonic_time() - start);
    }
    /* After a fallback the time is not the device's. */
    if (device != FP_DEVICE_CPU && g_str_has_prefix(fp_renderer_get_device_name(renderer), "CPU")) {
        g_autofree char *notice = fp_take_device_notice();
        g_print("  %s", notice ? notice : "");
        return FALSE;
    }
    g_print("%9.1f ms", (double)best / G_TIME_SPAN_MILLISECOND);
    return TRUE;
}

static double psnr(const float *a, const float *b)
{
    double sum = 0;
    for (int i = 0; i < FLOATS; i++)
        sum += (double)(a[i] - b[i]) * (a[i] - b[i]);
    return -10 * log10(sum / (3.0 * SIDE * SIDE));
}

static FpRenderer *new_renderer(float *picture, FpDevice device)
{
    FpRenderer *renderer =
        fp_renderer_new(&(FpRect){0, 0, SIDE, SIDE}, FALSE, read_pixels, picture);
    fp_renderer_set_device(renderer, device);
    return renderer;
}

gboolean fp_print_devices(void)
{
    FpDevice checked;
    g_autofree char *devices = fp_describe_devices(&checked);
    const gboolean has_gpu = checked != FP_DEVICE_CPU;
    g_print("Flowpaint %s\n%s\n\n", FP_VERSION, g_strchomp(devices));

    g_autofree float *picture = make_picture();
    g_autofree float *on_cpu = g_new(float, FLOATS);
    g_autofree float *on_gpu = g_new(float, FLOATS);
    g_autoptr(FpRenderer) cpu = new_renderer(picture, FP_DEVICE_CPU);
    g_autoptr(FpRenderer) gpu = new_renderer(picture, checked);

    g_print(_("Default settings on %d x %d pixels; CPU threads: %d\n"), SIDE, SIDE,
            omp_get_max_threads());
    g_print("%-12s%12s", "", "CPU");
    if (has_gpu)
        g_print("%12s%12s", "GPU", "PSNR");
    g_print("\n");

    gboolean all_ran = TRUE;
    for (const FpFilter *const *filter = fp_filters; *filter; filter++) {
        g_print("%-12s", (*filter)->name);
        const gboolean ran = time_filter(cpu, FP_DEVICE_CPU, *filter, on_cpu) &&
                             (!has_gpu || time_filter(gpu, checked, *filter, on_gpu));
        if (ran && has_gpu)
            g_print("%9.1f dB", psnr(on_cpu, on_gpu));
        g_print("\n");
        all_ran &= ran;
    }
    return all_ran;
}
