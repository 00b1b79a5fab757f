/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The choice among OpenCL devices, the cache of programs, and a real driver that is made to fail.
 * Each test starts with an empty cache. */
#include <string.h>

#include "../scene.h"
#include "devices/gpu.h"
#include "devices/tour.h"
#include "driver.h"
#include "queue.h"

#define RECIPE "kuwahara scale=1 radius=1 shape=classic"
#define WIDTH 240
#define HEIGHT 180
#define SMALL_MEMORY (8 << 20) /* which takes several tiles */

/* Returns whether the device made the picture, which is right in any case. */
static gboolean uses_device(FpDevice device)
{
    g_autoptr(Picture) expected = render(WIDTH, HEIGHT, RECIPE, FP_DEVICE_CPU, FALSE);
    g_autoptr(Picture) picture = picture_new(WIDTH, HEIGHT);
    g_autoptr(FpRenderer) renderer = scene_renderer(picture, device, FALSE);
    g_autoptr(GError) error = NULL;

    render_into(picture, renderer, RECIPE, &error);
    g_assert_no_error(error);
    assert_same_picture(picture, expected);
    return ran_on_gpu(renderer);
}

static void assert_refused(const char *wish, const char *cause)
{
    g_autoptr(Picture) picture = picture_new(WIDTH, HEIGHT);
    g_autoptr(FpRenderer) renderer = scene_renderer(picture, FP_DEVICE_DEFAULT, FALSE);
    g_autoptr(GError) error = NULL;

    g_setenv("FLOWPAINT_DEVICE", wish, TRUE);
    g_assert_false(render_into(picture, renderer, RECIPE, &error));
    g_assert_error(error, FP_ERROR, FP_ERROR_DEVICE);
    g_assert_nonnull(strstr(error->message, cause));
    g_assert_cmpint(picture->writes, ==, 0);
}

typedef struct {
    const char *path;
    Driver driver;
    gboolean chosen;     /* by `auto` */
    const char *refusal; /* of `opencl` */
} Machine;

#define CARD .has_card = TRUE, .type = CL_DEVICE_TYPE_GPU

static const Machine machines[] = {
    {.path = "/choice/card", .driver = {CARD}, .chosen = TRUE},
    {.path = "/choice/small-groups", .driver = {CARD, .largest_group = 24}, .chosen = TRUE},
    {.path = "/choice/no-card", .driver = {.type = CL_DEVICE_TYPE_GPU}},
    {.path = "/choice/processor", .driver = {.has_card = TRUE, .type = CL_DEVICE_TYPE_CPU}},
    {.path = "/choice/simulator",
     .driver = {.has_card = TRUE, .type = CL_DEVICE_TYPE_CPU | CL_DEVICE_TYPE_GPU}},
    {.path = "/choice/disguise", .driver = {CARD, .name = "zink (llvmpipe)"}},
    {.path = "/choice/old-driver",
     .driver = {CARD, .language = "OpenCL C 1.1 "},
     .refusal = "no compiler for OpenCL C 1.2"},
    {.path = "/choice/no-loader", .driver = {CARD, .no_loader = TRUE}, .refusal = "not installed"},
};

static void test_machine(gconstpointer data)
{
    const Machine *machine = data;

    driver = machine->driver;
    g_assert_cmpint(uses_device(FP_DEVICE_AUTO), ==, machine->chosen);
    g_assert_cmpint(driver.loaded, ==, driver.has_card);
    g_assert_null(fp_take_device_notice());
    if (machine->refusal)
        assert_refused("opencl", machine->refusal);
    else
        g_assert_true(uses_device(FP_DEVICE_OPENCL));
}

static void test_numbers(gconstpointer data G_GNUC_UNUSED)
{
    static const char *const malformed[] = {
        "opencl:", "opencl:-1", "opencl:x", "opencl:0:0", ":0", "cpu:0", "opencl:99999999999"};

    for (gsize i = 0; i < G_N_ELEMENTS(malformed); i++)
        assert_refused(malformed[i], "it must be auto, cpu, cuda[:N] or opencl[:N]");
    g_assert_false(driver.loaded);
    assert_refused("opencl:99", "There is no device opencl:99");
    g_setenv("FLOWPAINT_DEVICE", "OpenCL:0", TRUE);
    g_assert_true(uses_device(FP_DEVICE_DEFAULT));
}

typedef struct {
    const char *path, *cause;
    Driver driver;
    FpDevice device;
} Fault;

static const Fault faults[] = {
    {.path = "/fallback/build",
     .cause = "nonsense",
     .driver = {.spoils_source = TRUE},
     .device = FP_DEVICE_OPENCL},
    {.path = "/fallback/wrong-pixels",
     .cause = "failed its self-check",
     .driver = {CARD, .skips_pixels = TRUE},
     .device = FP_DEVICE_AUTO},
    {.path = "/fallback/context",
     .cause = "clCreateContext (error -2)",
     .driver = {CARD, .failing = "clCreateContext", .status = CL_DEVICE_NOT_AVAILABLE},
     .device = FP_DEVICE_AUTO},
    {.path = "/fallback/allocation",
     .cause = "out of memory",
     .driver = {.failing = "clCreateBuffer", .status = CL_MEM_OBJECT_ALLOCATION_FAILURE},
     .device = FP_DEVICE_OPENCL},
};

static void assert_falls_back(FpDevice device, const char *cause)
{
    g_assert_false(uses_device(device));
    g_autofree char *notice = fp_take_device_notice();
    g_assert_nonnull(notice);
    g_assert_true(strstr(notice, cause) && !strchr(notice, '\n'));

    int launches = driver.launches;
    g_assert_false(uses_device(device));
    g_assert_null(fp_take_device_notice());
    g_assert_cmpint(driver.launches, ==, launches);
}

static void test_fault(gconstpointer data)
{
    const Fault *fault = data;
    driver = fault->driver;
    assert_falls_back(fault->device, fault->cause);
}

/* After the host has been given some tiles. */
static void test_device_lost(gconstpointer data G_GNUC_UNUSED)
{
    driver = (Driver){CARD, .memory = SMALL_MEMORY};
    g_assert_true(uses_device(FP_DEVICE_AUTO));
    g_assert_cmpint(driver.most_events, <=, FP_CL_QUEUE_DEPTH);

    driver.failing = "clEnqueueReadBufferRect";
    driver.spared = 3;
    driver.status = CL_OUT_OF_RESOURCES;
    driver.sticks = TRUE;
    assert_falls_back(FP_DEVICE_AUTO, "(error -5)");
}

/* Returns whether the call that was to fail was reached. */
static gboolean meets_failure(const char *function, int spared, gboolean sticks)
{
    FpTour tour = {.extent = {0, 0, 45, 34}, .wanted.of[FP_KERNEL_quadrants] = 1};
    g_autoptr(GError) error = NULL;
    gboolean absent;

    driver.failing = function;
    driver.spared = spared;
    driver.status = CL_OUT_OF_RESOURCES;
    driver.sticks = sticks;
    driver.failed = FALSE;
    FpBackend *gpu = fp_opencl_open(FP_BEST_DEVICE, &absent, &error);
    gboolean ok = gpu && fp_tour(gpu, &tour, &error);
    if (gpu)
        gpu->free(gpu);

    g_assert_cmpint(ok, ==, !driver.failed);
    g_assert_true(ok || (g_error_matches(error, FP_ERROR, FP_ERROR_DEVICE) &&
                         strstr(error->message, function)));
    assert_nothing_held();
    return driver.failed;
}

static void test_each_call(gconstpointer data G_GNUC_UNUSED)
{
    static const char *const functions[] = {
        "clCreateCommandQueue",     "clCreateBuffer",           "clCreateKernel",
        "clGetKernelWorkGroupInfo", "clSetKernelArg",           "clEnqueueNDRangeKernel",
        "clEnqueueReadBufferRect",  "clEnqueueWriteBufferRect", "clFlush",
        "clWaitForEvents"};

    g_assert_true(meets_failure("clCreateProgramWithSource", 0, FALSE));
    for (gsize i = 0; i < G_N_ELEMENTS(functions); i++) {
        int spared = 0;
        while (meets_failure(functions[i], spared, FALSE))
            g_assert_true(meets_failure(functions[i], spared++, TRUE));
        g_assert_cmpint(spared, >, 0);
    }
}

static void compiles_all(void)
{
    g_assert_true(uses_device(FP_DEVICE_OPENCL));
    g_assert_cmpint(driver.restored, ==, 0);
    g_assert_cmpint(driver.compiled, >, 2);
    g_assert_cmpint(driver.compiled, <, 12); /* the recipe's kernels, and no others */
}

/* Nor does it repeat the self-check. */
static void compiles_none(void)
{
    g_assert_true(uses_device(FP_DEVICE_OPENCL));
    g_assert_cmpint(driver.compiled, ==, 0);
    int launches = driver.launches;
    g_assert_true(uses_device(FP_DEVICE_OPENCL));
    g_assert_cmpint(driver.launches, ==, 2 * launches);
}

static void compiles_one(void)
{
    g_assert_true(uses_device(FP_DEVICE_OPENCL));
    g_assert_cmpint(driver.compiled, ==, 1);
}

static char *path_of_binary(const char *kernel)
{
    g_autofree char *top = g_build_filename(g_get_user_cache_dir(), "flowpaint", "opencl", NULL);
    g_autoptr(GDir) devices = g_dir_open(top, 0, NULL);
    g_assert_nonnull(devices);
    return g_build_filename(top, g_dir_read_name(devices), kernel, NULL);
}

static void test_cache(gconstpointer data G_GNUC_UNUSED)
{
    in_new_process(compiles_all);
    in_new_process(compiles_none);

    g_autofree char *path = path_of_binary("quadrants");
    g_autofree char *other = path_of_binary("moments");
    g_autofree char *whole = NULL;
    gsize length;
    g_assert_true(g_file_get_contents(path, &whole, &length, NULL));
    whole[length / 2] ^= 1;
    const gsize kept[] = {length, length / 3, 0};
    for (gsize i = 0; i < G_N_ELEMENTS(kept); i++) {
        g_assert_true(g_file_set_contents(path, whole, (gssize)kept[i], NULL));
        in_new_process(compiles_one);
    }
    whole[length / 2] ^= 1;
    g_assert_true(g_file_set_contents(other, whole, (gssize)length, NULL));
    in_new_process(compiles_one); /* another kernel's binary is no better */
    in_new_process(compiles_none);

    driver.failing = "clCreateProgramWithBinary";
    driver.status = CL_INVALID_BINARY;
    in_new_process(compiles_one);
    driver = (Driver){.version = "another"};
    in_new_process(compiles_all);
}

static void test_no_cache(gconstpointer data G_GNUC_UNUSED)
{
    g_autofree char *path = g_build_filename(g_get_user_cache_dir(), "flowpaint", NULL);
    g_assert_true(g_file_set_contents(path, "", 0, NULL));
    compiles_all();
    driver.compiled = driver.launches = 0;
    compiles_none();
}

static gboolean cancel_after_a_compile(double fraction G_GNUC_UNUSED, gpointer data G_GNUC_UNUSED)
{
    g_usleep(20 * G_TIME_SPAN_MILLISECOND);
    return driver.compiled == 0;
}

static void test_cancel_compiling(gconstpointer data G_GNUC_UNUSED)
{
    g_autoptr(Picture) picture = picture_new(WIDTH, HEIGHT);
    g_autoptr(FpRenderer) renderer = scene_renderer(picture, FP_DEVICE_OPENCL, FALSE);
    g_autoptr(GError) error = NULL;

    fp_renderer_set_progress(renderer, cancel_after_a_compile, NULL);
    g_assert_false(render_into(picture, renderer, RECIPE, &error));
    g_assert_error(error, FP_ERROR, FP_ERROR_CANCELLED);
    g_assert_cmpint(driver.compiled, ==, 1);
    fp_renderer_set_progress(renderer, NULL, NULL);
    g_assert_true(render_into(picture, renderer, RECIPE, NULL) && ran_on_gpu(renderer));
}

int main(int argc, char **argv)
{
    use_empty_cache();
    g_test_init(&argc, &argv, NULL);
    if (!g_test_subprocess() && !driver_has_device())
        return g_test_run();

    for (gsize i = 0; i < G_N_ELEMENTS(machines); i++)
        add_isolated_test(machines[i].path, &machines[i], test_machine);
    add_isolated_test("/choice/numbers", NULL, test_numbers);
    for (gsize i = 0; i < G_N_ELEMENTS(faults); i++)
        add_isolated_test(faults[i].path, &faults[i], test_fault);
    add_isolated_test("/fallback/device-lost", NULL, test_device_lost);
    add_isolated_test("/fallback/each-call", NULL, test_each_call);
    add_isolated_test("/programs/cache", NULL, test_cache);
    add_isolated_test("/programs/no-cache", NULL, test_no_cache);
    add_isolated_test("/programs/cancel", NULL, test_cancel_compiling);
    return g_test_run();
}
