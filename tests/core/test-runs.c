/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How runs report, end and fail. */
#include "harness.h"

#include "allocations.h"
#include "base/memory.h"

/* A host that watches its callbacks, and can make one of them fail. */
typedef enum { READ, WRITE, PROGRESS, N_CALLBACKS } Callback;

typedef struct {
    const Picture *picture;
    GThread *thread;
    int calls[N_CALLBACKS];
    int fail_at[N_CALLBACKS]; /* the number of the call that fails; 0 for none */
    gboolean silent;          /* fail without setting an error */
    gboolean slow;            /* take longer to write than progress waits between reports */
    gboolean failed;
    double fraction, launched_at_failure;
} Host;

static gboolean note_call(Host *host, Callback callback, GError **error)
{
    g_assert_true(g_thread_self() == host->thread);
    g_assert_false(host->failed);
    if (++host->calls[callback] != host->fail_at[callback])
        return TRUE;

    host->failed = TRUE;
    host->launched_at_failure = probe_launched();
    if (!host->silent)
        g_set_error_literal(error, G_FILE_ERROR, G_FILE_ERROR_NOSPC, "The disk is full");
    return FALSE;
}

static gboolean host_read(const FpRect *rect, float *rgba, gsize stride, gpointer data,
                          GError **error)
{
    Host *host = data;
    return note_call(host, READ, error) &&
           read_picture(rect, rgba, stride, (gpointer)host->picture, error);
}

static gboolean host_write(const FpRect *rect G_GNUC_UNUSED, const float *rgba G_GNUC_UNUSED,
                           gsize stride G_GNUC_UNUSED, gpointer data, GError **error)
{
    Host *host = data;
    if (host->slow)
        g_usleep(11 * G_TIME_SPAN_MILLISECOND);
    return note_call(host, WRITE, error);
}

static gboolean host_progress(double fraction, gpointer data)
{
    Host *host = data;
    g_assert_cmpfloat(fraction, >=, host->fraction);
    g_assert_cmpfloat(fraction, <=, 1);
    g_assert_cmpfloat(host->fraction, <, 1);
    /* A slow host hears again after each of its eight tiles, so the last report is near the end. */
    if (host->slow && fraction == 1)
        g_assert_cmpfloat(host->fraction, >, 0.7);
    host->fraction = fraction;
    return note_call(host, PROGRESS, NULL);
}

static FpRenderer *renderer_of(Host *host, int threads)
{
    FpRenderer *renderer = fp_renderer_new(&host->picture->rect, FALSE, host_read, host);

    host->thread = g_thread_self();
    fp_renderer_set_progress(renderer, host_progress, host);
    fp_renderer_set_threads(renderer, threads);
    return renderer;
}

static void test_progress(const FpFilter *filter)
{
    g_autoptr(Picture) picture = picture_scene(130, 100, 1);
    g_autofree char *text = g_strconcat(filter->name, " scale=1.5", NULL);
    g_autoptr(FpRecipe) recipe = parse(text);
    Host host = {picture, .slow = TRUE};
    g_autoptr(FpRenderer) renderer = renderer_of(&host, 3);

    probe.tiny_tiles = TRUE;
    g_assert_true(fp_renderer_run(renderer, recipe, &picture->rect, host_write, &host, NULL));
    g_assert_cmpint(host.calls[WRITE], >, 4);
    g_assert_cmpint(host.calls[PROGRESS], >=, host.calls[WRITE]);
    g_assert_cmpfloat(host.fraction, ==, 1);
}

/* After the failure nothing more is called or computed, and the renderer is as good as new. */
static void check_failure(const char *text, Host host, GQuark domain, int code)
{
    g_autoptr(FpRecipe) recipe = parse(text);
    g_autoptr(FpRenderer) renderer = renderer_of(&host, 2);
    g_autoptr(GError) error = NULL;
    FpRect whole = host.picture->rect;

    fp_renderer_set_reuse(renderer, FP_REUSE_SETTINGS);
    probe.tiny_tiles = TRUE;
    g_assert_false(fp_renderer_run(renderer, recipe, &whole, host_write, &host, &error));
    g_assert_error(error, domain, code);
    g_assert_cmpfloat(probe_launched(), ==, host.launched_at_failure);
    g_assert_cmpfloat(host.fraction, <, 1);

    probe.tiny_tiles = FALSE;
    host = (Host){host.picture, host.thread};
    g_autoptr(Picture) again = render_area(renderer, text, whole);
    g_autoptr(Picture) expected = render(host.picture, "%s", text);
    g_assert_cmpfloat(picture_difference(again, expected), <=, SAME);
}

static void test_failures(const FpFilter *filter)
{
    g_autoptr(Picture) picture = picture_scene(130, 60, 1);
    g_autofree char *text = g_strconcat(filter->name, " scale=1.5", NULL);

    check_failure(text, (Host){picture, .fail_at[PROGRESS] = 1}, FP_ERROR, FP_ERROR_CANCELLED);
    check_failure(text, (Host){picture, .fail_at[PROGRESS] = 3, .slow = TRUE}, FP_ERROR,
                  FP_ERROR_CANCELLED);
    check_failure(text, (Host){picture, .fail_at[READ] = 2}, G_FILE_ERROR, G_FILE_ERROR_NOSPC);
    check_failure(text, (Host){picture, .fail_at[WRITE] = 2}, G_FILE_ERROR, G_FILE_ERROR_NOSPC);
    check_failure(text, (Host){picture, .fail_at[READ] = 1, .silent = TRUE}, FP_ERROR,
                  FP_ERROR_INPUT);
    g_assert_cmpint(allocations_outstanding(), ==, 0);
}

/* Runs on a picture that has only an extent, and returns how that ends. Reading it fails. */
static GError *run_on_extent(const char *text, FpRect extent, FpRect area)
{
    Picture picture = {extent, NULL};
    Host host = {&picture, .fail_at[READ] = 1};
    g_autoptr(FpRenderer) renderer = renderer_of(&host, 1);
    g_autoptr(FpRecipe) recipe = parse(text);
    GError *error = NULL;

    gboolean ok = fp_renderer_run(renderer, recipe, &area, host_write, &host, &error);
    g_assert_true(ok == !error);
    g_assert_cmpint(host.calls[WRITE], ==, 0);
    return error;
}

static void test_hours_refused(void)
{
    static const char *const recipes[] = {
        "kuwahara scale=1 radius=64 iterations=10",
        "coherence scale=1 iterations=100 stroke-length=40",
        "bilateral scale=1 kernel=isotropic radius=20 iterations=50",
    };
    FpRect huge = {0, 0, 20000, 15000};

    for (gsize i = 0; i < G_N_ELEMENTS(recipes); i++) {
        probe = (Probe){0};
        g_autoptr(GError) error = run_on_extent(recipes[i], huge, huge);
        g_assert_error(error, FP_ERROR, FP_ERROR_RECIPE);
        g_assert_nonnull(strstr(error->message, "hours"));
        g_assert_cmpfloat(probe_launched(), ==, 0);
    }
}

/* The limit is well above real use: every preset starts on 100 megapixels, even at scale 1. */
static void test_real_use_allowed(const FpFilter *filter)
{
    g_auto(GStrv) styles = styles_of(filter);

    for (int i = 0; styles[i]; i++) {
        g_autofree char *text = g_strconcat(styles[i], " scale=1", NULL);
        g_autoptr(GError) error =
            run_on_extent(text, (FpRect){0, 0, 12000, 8400}, (FpRect){0, 0, 16, 16});
        g_assert_error(error, G_FILE_ERROR, G_FILE_ERROR_NOSPC);
    }
}

static void test_bad_rectangles(void)
{
    static const FpRect extents[] = {{0, 0, 0, 10},
                                     {0, 0, 10, -1},
                                     {0, 0, G_MAXINT, 10},
                                     {G_MAXINT - 5, 0, 10, 10},
                                     {0, G_MININT, 10, 10}};
    static const FpRect nowhere[] = {{10, 0, 5, 5},
                                     {2, 2, 0, 5},
                                     {2, 2, -5, -5},
                                     {G_MAXINT, G_MAXINT, G_MAXINT, G_MAXINT},
                                     {G_MININT, G_MININT, G_MAXINT, G_MAXINT}};

    for (gsize i = 0; i < G_N_ELEMENTS(extents); i++) {
        g_autoptr(GError) error = run_on_extent("kuwahara", extents[i], (FpRect){0, 0, 5, 5});
        g_assert_error(error, FP_ERROR, FP_ERROR_INPUT);
    }
    for (gsize i = 0; i < G_N_ELEMENTS(nowhere); i++) {
        g_autoptr(GError) error = run_on_extent("kuwahara", (FpRect){0, 0, 10, 10}, nowhere[i]);
        g_assert_no_error(error);
    }

    g_autoptr(Picture) picture = picture_scene(20, 20, 1), result = picture_new(picture->rect);
    g_autoptr(Picture) expected = render(picture, "xdog");
    g_autoptr(FpRenderer) renderer = renderer_for(&(Input){picture});
    g_autoptr(FpRecipe) recipe = parse("xdog");
    g_autoptr(GError) error = NULL;
    FpRect everything = {G_MININT / 2, G_MININT / 2, G_MAXINT, G_MAXINT};

    g_assert_true(fp_renderer_run(renderer, recipe, &everything, write_picture, result, NULL));
    g_assert_cmpfloat(picture_difference(result, expected), ==, 0);
    fp_renderer_set_map(renderer, FP_MAP_FLOW, &(FpRect){0}, read_picture, picture);
    g_assert_false(fp_renderer_run(renderer, recipe, &everything, write_picture, result, &error));
    g_assert_error(error, FP_ERROR, FP_ERROR_INPUT);
}

/* Returns whether the run made more than `count` allocations. */
static gboolean check_allocation_failure(const Input *input, const char *text, FpReuse reuse,
                                         int count, const Picture *expected)
{
    g_autoptr(FpRecipe) recipe = parse(text);
    g_autoptr(FpRenderer) renderer = renderer_for(input);
    g_autoptr(Picture) result = picture_new(expected->rect);
    g_autoptr(GError) error = NULL;

    fp_renderer_set_reuse(renderer, reuse);
    allocations_fail_after(count);
    if (fp_renderer_run(renderer, recipe, &result->rect, write_picture, result, &error)) {
        /* The failure must still be waiting: the run has not passed over it. */
        g_assert_null(fp_alloc(1, NULL));
        return FALSE;
    }
    g_assert_error(error, FP_ERROR, FP_ERROR_MEMORY);
    if (count % 8 == 0) {
        g_autoptr(Picture) again = render_area(renderer, text, expected->rect);
        g_assert_cmpfloat(picture_difference(again, expected), <=, SAME);
    }
    return TRUE;
}

static void test_allocation_failures(const FpFilter *filter)
{
    g_autoptr(Picture) picture = picture_scene(20, 12, 1);

    for (int full = 0; full < 2; full++) {
        /* Kuwahara's table of large brushes would take most of the time. */
        g_autofree char *text =
            g_strconcat(filter->name, full ? " scale=2" : "",
                        g_str_equal(filter->name, "kuwahara") ? " radius=1" : "", NULL);
        Input input =
            full ? (Input){picture, TRUE, .maps = {picture, picture, picture}} : (Input){picture};
        g_autoptr(Picture) expected = render_input(&input, "%s", text);
        int count = 0;

        for (; check_allocation_failure(&input, text, full ? FP_REUSE_SETTINGS : FP_REUSE_NONE,
                                        count, expected);
             count++)
            g_assert_cmpint(allocations_outstanding(), ==, 0);
        g_assert_cmpint(count, >, 10);
        g_assert_cmpint(allocations_outstanding(), ==, 0);
    }
}

typedef struct {
    const Picture *picture;
    const FpRecipe *recipe;
} Shared;

static gpointer render_shared(gpointer data)
{
    const Shared *shared = data;
    g_autoptr(FpRenderer) renderer = renderer_for(&(Input){shared->picture});
    Picture *result = picture_new(shared->picture->rect);

    fp_renderer_set_threads(renderer, 2);
    fp_renderer_run(renderer, shared->recipe, &result->rect, write_picture, result, NULL);
    return result;
}

static void test_concurrent(const FpFilter *filter)
{
    g_autoptr(Picture) picture = picture_scene(130, 100, 1);
    g_autofree char *text = g_strconcat(filter->name, " scale=1.3", NULL);
    g_autoptr(FpRecipe) recipe = parse(text);
    Shared shared = {picture, recipe};
    GThread *threads[4];

    for (gsize i = 0; i < G_N_ELEMENTS(threads); i++)
        threads[i] = g_thread_new(NULL, render_shared, &shared);
    g_autoptr(Picture) expected = render(picture, "%s", text);
    for (gsize i = 0; i < G_N_ELEMENTS(threads); i++) {
        g_autoptr(Picture) result = g_thread_join(threads[i]);
        g_assert_cmpfloat(picture_difference(result, expected), ==, 0);
    }
}

int main(int argc, char **argv)
{
    harness_init(&argc, &argv);
    /* First, so that the threads race to set up whatever is made once. */
    add_for_each_filter("/runs/concurrent", test_concurrent);
    add_for_each_filter("/runs/progress", test_progress);
    add_for_each_filter("/runs/failures", test_failures);
    g_test_add_func("/runs/hours-refused", test_hours_refused);
    add_for_each_filter("/runs/real-use-allowed", test_real_use_allowed);
    g_test_add_func("/runs/bad-rectangles", test_bad_rectangles);
    add_for_each_filter("/runs/allocation-failures", test_allocation_failures);
    return g_test_run();
}
