/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Machines without a usable GPU, and a failure at each runtime call. */
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "devices/devices.h"
#include "kernels.h"
#include "scene.h"
#include "stand-in.h"

#define RECIPE "kuwahara scale=1 radius=1 shape=classic"
#define WIDTH 120
#define HEIGHT 90

/* Renders with the automatic choice, and returns whether the GPU did it. */
static gboolean assert_auto_succeeds(const Picture *expected)
{
    g_autoptr(Picture) picture = picture_new(WIDTH, HEIGHT);
    g_autoptr(FpRenderer) renderer = scene_renderer(picture, FP_DEVICE_AUTO, FALSE);
    g_autoptr(GError) error = NULL;
    render_into(picture, renderer, RECIPE, &error);
    g_assert_no_error(error);
    assert_same_picture(picture, expected);
    return ran_on_gpu(renderer);
}

static void assert_refused(FpDevice device, const char *cause)
{
    g_autoptr(Picture) picture = picture_new(WIDTH, HEIGHT);
    g_autoptr(FpRenderer) renderer = scene_renderer(picture, device, FALSE);
    g_autoptr(GError) error = NULL;
    g_assert_false(render_into(picture, renderer, RECIPE, &error));
    g_assert_error(error, FP_ERROR, FP_ERROR_DEVICE);
    g_assert_nonnull(strstr(error->message, cause));
    g_assert_cmpint(picture->writes, ==, 0);
}

static void assert_passed_over(const char *cause, gboolean said)
{
    g_autoptr(Picture) expected = render(WIDTH, HEIGHT, RECIPE, FP_DEVICE_CPU, FALSE);
    g_assert_false(assert_auto_succeeds(expected));
    g_autofree char *notice = fp_take_device_notice();
    g_assert_true(said ? notice && strstr(notice, cause) : !notice);

    int calls = stand_in.calls;
    g_assert_false(assert_auto_succeeds(expected));
    g_assert_null(fp_take_device_notice());
    g_assert_cmpint(stand_in.calls, ==, calls);

    assert_refused(FP_DEVICE_CUDA, cause);
}

typedef struct {
    const char *path, *cause;
    int driver_version, n_devices, major;
    gboolean said;
} Machine;

static const Machine machines[] = {
    {"/fallback/no-driver", "No NVIDIA driver", 0, 0, 8, FALSE},
    {"/fallback/no-device", "no CUDA device", CUDART_VERSION, 0, 8, FALSE},
    {"/fallback/old-driver", "has CUDA 11.4, and this build needs 13.0", 11040, 1, 8, TRUE},
    {"/fallback/old-card", "compute capability 6.0", CUDART_VERSION, 1, 6, TRUE},
};

static void test_machine(gconstpointer data)
{
    const Machine *machine = data;
    stand_in.driver_version = machine->driver_version;
    stand_in.n_devices = machine->n_devices;
    stand_in.major = machine->major;
    assert_passed_over(machine->cause, machine->said);

    FpDevice checked;
    g_autofree char *report = fp_describe_devices(&checked);
    g_assert_true(checked == FP_DEVICE_CPU && strstr(report, machine->cause));
}

static void test_broken_kernel(gconstpointer data G_GNUC_UNUSED)
{
    stand_in.broken_entry = fp_cuda_kernel(FP_KERNEL_quadrants);
    assert_passed_over("self-check: the kernel “quadrants”", TRUE);
}

static void test_broken_extend(gconstpointer data G_GNUC_UNUSED)
{
    stand_in.broken_entry = fp_cuda_extend_kernel();
    assert_passed_over("self-check: the kernel “extend”", TRUE);
}

static gboolean uses_gpu(void)
{
    g_autoptr(Picture) expected = render(WIDTH, HEIGHT, RECIPE, FP_DEVICE_CPU, FALSE);
    return assert_auto_succeeds(expected);
}

static gboolean reports_gpu(void)
{
    FpDevice checked;
    g_free(fp_describe_devices(&checked));
    return checked == FP_DEVICE_CUDA;
}

static gboolean in_new_process(gboolean (*question)(void))
{
    int status;
    pid_t child = fork();

    if (child == 0)
        _exit(question() ? 10 : 11);
    g_assert_true(child > 0 && waitpid(child, &status, 0) == child);
    g_assert_true(WIFEXITED(status) && WEXITSTATUS(status) >= 10);
    return WEXITSTATUS(status) == 10;
}

/* The second run has no self-check in any case. */
static gboolean checks_itself(void)
{
    g_assert_true(uses_gpu());
    int first = stand_in.launches;
    g_assert_true(uses_gpu());
    return first > stand_in.launches - first;
}

static void test_pass_remembered(gconstpointer data G_GNUC_UNUSED)
{
    g_assert_true(in_new_process(checks_itself));
    g_assert_false(in_new_process(checks_itself));

    stand_in.driver_version += 10;
    g_assert_true(in_new_process(checks_itself));
    stand_in.driver_version -= 10;
    g_assert_false(in_new_process(checks_itself));

    /* The report goes by no earlier pass, and its failure undoes them. */
    stand_in.broken_entry = fp_cuda_kernel(FP_KERNEL_quadrants);
    g_assert_false(in_new_process(reports_gpu));
    g_assert_false(in_new_process(uses_gpu));
}

static void test_numbers(gconstpointer data G_GNUC_UNUSED)
{
    g_setenv("FLOWPAINT_DEVICE", "cuda:0", TRUE);
    assert_refused(FP_DEVICE_DEFAULT, "compute capability 7.0");
    g_setenv("FLOWPAINT_DEVICE", "cuda:2", TRUE);
    assert_refused(FP_DEVICE_DEFAULT, "no device cuda:2; the last is cuda:1");

    /* The stand-in aborts if the first is used. */
    stand_in.alike = TRUE;
    g_setenv("FLOWPAINT_DEVICE", "cuda:1", TRUE);
    picture_free(render(WIDTH, HEIGHT, RECIPE, FP_DEVICE_DEFAULT, FALSE));
    picture_free(render(WIDTH, HEIGHT, RECIPE, FP_DEVICE_CUDA, FALSE));
}

static void test_memory_taken(gconstpointer data G_GNUC_UNUSED)
{
    g_autoptr(Picture) picture = render(WIDTH, HEIGHT, RECIPE, FP_DEVICE_CUDA, FALSE);
    stand_in.memory = 1000;
    assert_passed_over("out of memory", TRUE);

    /* Someone who insists on CUDA gets it again, from the same renderer, once there is room. */
    g_autoptr(FpRenderer) renderer = scene_renderer(picture, FP_DEVICE_CUDA, FALSE);
    g_assert_false(render_into(picture, renderer, RECIPE, NULL));
    stand_in.memory = 1 << 30;
    g_assert_true(render_into(picture, renderer, RECIPE, NULL) && ran_on_gpu(renderer));
}

static void test_environment(gconstpointer data G_GNUC_UNUSED)
{
    g_autoptr(Picture) picture = picture_new(WIDTH, HEIGHT);
    g_autoptr(FpRenderer) renderer = scene_renderer(picture, FP_DEVICE_DEFAULT, FALSE);
    g_setenv("FLOWPAINT_DEVICE", "CPU", TRUE);
    g_assert_true(render_into(picture, renderer, RECIPE, NULL));
    g_assert_cmpint(stand_in.calls, ==, 0);

    stand_in.n_devices = 0;
    g_setenv("FLOWPAINT_DEVICE", "cuda", TRUE);
    assert_refused(FP_DEVICE_DEFAULT, "no CUDA device");
    g_setenv("FLOWPAINT_DEVICE", "gpu", TRUE);
    assert_refused(FP_DEVICE_DEFAULT, "“gpu”; it must be auto, cpu, cuda[:N] or opencl[:N]");
}

/* At a runtime call the process forks. The child meets the failure and finishes the job; the parent
 * waits for it, and goes on to the next call. */
static struct {
    cudaError_t status;
    gboolean in_child;
    int count;
    int first_calls; /* of each function that fail in turn; 0 for all */
    GHashTable *seen;
} injection;

static cudaError_t fail_in_child(const char *function)
{
    int seen = GPOINTER_TO_INT(g_hash_table_lookup(injection.seen, function));
    if (injection.in_child || (injection.first_calls && seen >= injection.first_calls))
        return cudaSuccess;
    g_hash_table_insert(injection.seen, (gpointer)function, GINT_TO_POINTER(seen + 1));
    injection.count++;

    pid_t child = fork();
    if (child == 0) {
        injection.in_child = TRUE;
        return injection.status;
    }
    int status;
    if (child < 0 || waitpid(child, &status, 0) != child || status != 0)
        g_error("A failure of %s, as call %d, was mishandled", function, stand_in.calls);
    return cudaSuccess;
}

static void inject(const Picture *expected, int first_calls)
{
    injection.first_calls = first_calls;
    injection.count = 0;
    g_hash_table_remove_all(injection.seen);
    gboolean on_gpu = assert_auto_succeeds(expected);

    /* A failure while tidying up may pass unremarked. */
    g_autofree char *notice = fp_take_device_notice();
    g_assert_cmpint(on_gpu, ==, notice == NULL);
    assert_nothing_held();
    /* The leak checker is slow, and both kinds of failure take the same ways out. */
    if (injection.in_child && injection.status == cudaErrorLaunchFailure)
        _exit(0);
    if (injection.in_child)
        exit(0);
    g_assert_true(on_gpu);
    g_assert_cmpint(injection.count, >, 100);
    g_printerr("# %d failures injected\n", injection.count);
}

static void test_each_call(gconstpointer status)
{
    g_autoptr(Picture) expected = render(WIDTH, HEIGHT, RECIPE, FP_DEVICE_CPU, FALSE);
    injection.status = GPOINTER_TO_INT(status);
    injection.seen = g_hash_table_new(NULL, NULL);
    stand_in.intercept = fail_in_child;

    /* The self-check makes the same few calls for every kernel. */
    inject(expected, g_getenv("TEST_EVERY_CALL") ? 0 : 12);
    stand_in.memory = 2 << 20;
    int downloads = stand_in.downloads;
    inject(expected, 0);
    g_assert_cmpint(stand_in.downloads - downloads, >=, 3);
}

int main(int argc, char **argv)
{
    use_empty_cache();
    g_test_init(&argc, &argv, NULL);
    /* A test that runs in a process of its own does not inherit the mode. */
    if (g_test_slow())
        g_setenv("TEST_EVERY_CALL", "1", TRUE);
    for (gsize i = 0; i < G_N_ELEMENTS(machines); i++)
        add_isolated_test(machines[i].path, &machines[i], test_machine);
    add_isolated_test("/fallback/broken-kernel", NULL, test_broken_kernel);
    add_isolated_test("/fallback/broken-extend", NULL, test_broken_extend);
    add_isolated_test("/fallback/pass-remembered", NULL, test_pass_remembered);
    add_isolated_test("/fallback/numbers", NULL, test_numbers);
    add_isolated_test("/fallback/memory-taken", NULL, test_memory_taken);
    add_isolated_test("/fallback/environment", NULL, test_environment);
    add_isolated_test("/fallback/each-call/passing", GINT_TO_POINTER(cudaErrorMemoryAllocation),
                      test_each_call);
    add_isolated_test("/fallback/each-call/sticking", GINT_TO_POINTER(cudaErrorLaunchFailure),
                      test_each_call);
    return g_test_run();
}
