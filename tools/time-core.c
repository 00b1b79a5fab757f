/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Prints core's best time, in seconds, for a recipe on a photo of a given size.
 *
 * Each run makes a new renderer, and copies float pixels from and to memory as a host would. */
#include "picture.h"
#include "render/renderer.h"

#include <stdlib.h>

static int fail(const char *message)
{
    g_printerr("time-core: %s\n", message);
    return EXIT_FAILURE;
}

/* A cancel takes effect at the next progress report. */
typedef struct {
    gint64 last, longest;
} Silence;

static gboolean note_report(double fraction G_GNUC_UNUSED, gpointer data)
{
    Silence *silence = data;
    gint64 now = g_get_monotonic_time();

    silence->longest = MAX(silence->longest, now - silence->last);
    silence->last = now;
    return TRUE;
}

int main(int argc, char **argv)
{
    int threads = 0, runs = 7;
    gboolean cancel = FALSE, show_traffic = FALSE;
    g_autofree char *path = NULL;
    const GOptionEntry options[] = {
        {"photo", 0, 0, G_OPTION_ARG_FILENAME, &path, "The photo, repeated to fill the size",
         "FILE"},
        {"threads", 0, 0, G_OPTION_ARG_INT, &threads, "How many threads (default: all)", "N"},
        {"runs", 0, 0, G_OPTION_ARG_INT, &runs, "The best of how many runs (default: 7)", "N"},
        {"cancel", 0, 0, G_OPTION_ARG_NONE, &cancel,
         "Print the longest wait between chances to cancel", NULL},
        {"traffic", 0, 0, G_OPTION_ARG_NONE, &show_traffic,
         "Also print the launches, the uploads and their bytes, the downloads and theirs", NULL},
        {0},
    };
    g_autoptr(GOptionContext) context = g_option_context_new("WIDTH HEIGHT RECIPE");
    g_autoptr(GError) error = NULL;

    g_option_context_add_main_entries(context, options, NULL);
    if (!g_option_context_parse(context, &argc, &argv, &error))
        return fail(error->message);
    if (argc != 4 || runs < 1)
        return fail("usage: time-core [OPTION...] WIDTH HEIGHT RECIPE");

    g_autoptr(FpRecipe) recipe = fp_recipe_parse(argv[3], &error);
    g_autoptr(GdkPixbuf) photo =
        recipe ? gdk_pixbuf_new_from_file(path ? path : SAMPLE_PHOTO, &error) : NULL;
    if (!photo)
        return fail(error->message);

    FpRect extent = {0, 0, (int)strtol(argv[1], NULL, 10), (int)strtol(argv[2], NULL, 10)};
    g_auto(Picture) from = picture_from_pixbuf(photo);
    g_auto(Picture) to = picture_from_pixbuf(photo);
    gint64 best = G_MAXINT64;
    FpTraffic traffic = {0};

    for (int i = 0; i < runs && !error; i++) {
        gint64 start = g_get_monotonic_time();
        FpRenderer *renderer = fp_renderer_new(&extent, FALSE, picture_read, &from);
        Silence silence = {start, 0};
        fp_renderer_set_threads(renderer, threads);
        fp_renderer_set_progress(renderer, note_report, &silence);
        fp_renderer_run(renderer, recipe, &extent, picture_write, &to, &error);
        traffic = fp_renderer_get_traffic(renderer);
        fp_renderer_free(renderer);
        gint64 time = g_get_monotonic_time() - start;
        best = MIN(best, cancel ? silence.longest : time);
    }
    if (error)
        return fail(error->message);
    g_autofree char *fallback = fp_take_device_notice();
    if (fallback)
        return fail(fallback);
    g_print("%.5f\n", (double)best / G_TIME_SPAN_SECOND);
    if (show_traffic)
        g_print("%d %d %.0f %d %.0f\n", traffic.launches, traffic.uploads, traffic.bytes_up,
                traffic.downloads, traffic.bytes_down);
    return EXIT_SUCCESS;
}
