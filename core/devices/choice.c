/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The choice of back end, and the retreat from a GPU that fails. */
#include "devices/choice.h"

#include <glib/gi18n-lib.h>

#include "cpu/cpu.h"
#include "cpu/isa.h"
#include "devices/gpu.h"
#include "devices/passes.h"
#include "devices/self-check.h"

static const struct {
    const char *name, *label;
    FpBackend *(*open)(int number, gboolean *absent, GError **error);
} kinds[] = {
    [FP_DEVICE_AUTO] = {.name = "auto"},
    [FP_DEVICE_CPU] = {.name = "cpu"},
    [FP_DEVICE_CUDA] = {.name = "cuda", .label = "CUDA", .open = fp_cuda_open},
    [FP_DEVICE_OPENCL] = {.name = "opencl", .label = "OpenCL", .open = fp_opencl_open},
};

typedef struct {
    FpDevice kind; /* never FP_DEVICE_DEFAULT */
    int number;
} Wish;

static int retired[G_N_ELEMENTS(kinds)]; /* this choice has given up on the GPU */
static char *notice;
G_LOCK_DEFINE_STATIC(notice);

/* For good, as a device's graver errors last until the process ends. `cause` may be NULL. */
static void retire(FpDevice kind, const GError *cause)
{
    if (!g_atomic_int_compare_and_exchange(&retired[kind], FALSE, TRUE) || !cause)
        return;
    G_LOCK(notice);
    g_free(notice);
    notice =
        g_strdup_printf(_("Flowpaint is using the CPU instead of the GPU. %s"), cause->message);
    G_UNLOCK(notice);
}

char *fp_take_device_notice(void)
{
    G_LOCK(notice);
    char *taken = g_steal_pointer(&notice);
    G_UNLOCK(notice);
    return taken;
}

static gboolean parse_wish(const char *text, Wish *wish)
{
    g_auto(GStrv) parts = g_strsplit(text && *text ? text : "auto", ":", 2);
    guint64 number = 0;

    for (FpDevice kind = FP_DEVICE_AUTO; kind < G_N_ELEMENTS(kinds); kind++) {
        if (g_ascii_strcasecmp(parts[0], kinds[kind].name) != 0)
            continue;
        if (parts[1] && !(kinds[kind].open &&
                          g_ascii_string_to_unsigned(parts[1], 10, 0, G_MAXINT, &number, NULL)))
            return FALSE;
        *wish = (Wish){.kind = kind, .number = parts[1] ? (int)number : FP_BEST_DEVICE};
        return TRUE;
    }
    return FALSE;
}

/* The environment decides for FP_DEVICE_DEFAULT, and between the devices of a kind. */
static gboolean resolve(FpDevice device, Wish *wish, GError **error)
{
    const char *text = g_getenv("FLOWPAINT_DEVICE");

    if (parse_wish(text, wish) && (device == FP_DEVICE_DEFAULT || device == wish->kind))
        return TRUE;
    *wish = (Wish){.kind = device, .number = FP_BEST_DEVICE};
    if (device != FP_DEVICE_DEFAULT)
        return TRUE;
    g_autofree char *shown = g_utf8_make_valid(text, -1);
    g_set_error(error, FP_ERROR, FP_ERROR_DEVICE,
                _("FLOWPAINT_DEVICE is “%s”; it must be auto, cpu, cuda[:N] or opencl[:N]"), shown);
    return FALSE;
}

/* Sets `kind` to what it opens. If there is none, and no card was passed over, it sets no error. */
static FpBackend *open_best_card(FpDevice *kind, GError **error)
{
    g_autoptr(GError) cause = NULL;

    for (FpDevice tried = FP_DEVICE_AUTO; tried < G_N_ELEMENTS(kinds); tried++) {
        if (!kinds[tried].open)
            continue;
        g_autoptr(GError) fault = NULL;
        gboolean absent = FALSE;
        FpBackend *gpu = kinds[tried].open(FP_BEST_CARD, &absent, &fault);
        if (gpu) {
            *kind = tried;
            return gpu;
        }
        if (!absent && !cause)
            cause = g_steal_pointer(&fault);
    }
    if (cause)
        g_propagate_error(error, g_steal_pointer(&cause));
    return NULL;
}

static FpBackend *open_named(const Wish *wish, GError **error)
{
    gboolean absent;
    FpBackend *gpu = kinds[wish->kind].open(wish->number, &absent, error);
    if (!gpu) {
        g_prefix_error(error, " ");
        g_prefix_error(error, _("%s was asked for, but cannot be used."), kinds[wish->kind].label);
    }
    return gpu;
}

FpBackend *fp_device_open(FpDevice device, GError **error)
{
    Wish wish;
    if (!resolve(device, &wish, error))
        return NULL;

    gboolean given_up = g_atomic_int_get(&retired[wish.kind]);
    if (kinds[wish.kind].open && !given_up)
        return open_named(&wish, error);
    if (wish.kind == FP_DEVICE_AUTO && !given_up) {
        g_autoptr(GError) cause = NULL;
        FpBackend *gpu = open_best_card(&wish.kind, &cause);
        if (gpu)
            return gpu;
        retire(FP_DEVICE_AUTO, cause);
    }
    return fp_cpu_backend_new(g_getenv("FLOWPAINT_CPU"), error);
}

/* Whoever names CUDA is promised that device or an error. */
gboolean fp_device_fall_back(FpDevice device, const FpBackend *backend, const GError *error)
{
    Wish wish;
    if (!backend->on_gpu || !g_error_matches(error, FP_ERROR, FP_ERROR_DEVICE) ||
        !resolve(device, &wish, NULL) || wish.kind == FP_DEVICE_CUDA)
        return FALSE;
    retire(wish.kind, error);
    return TRUE;
}

/* Returns the back end if it passes, whatever earlier processes have found. */
static FpBackend *examine(Wish *wish, GError **error)
{
    if (!resolve(FP_DEVICE_DEFAULT, wish, error))
        return NULL;
    FpBackend *gpu =
        kinds[wish->kind].open ? open_named(wish, error) : open_best_card(&wish->kind, error);
    if (!gpu)
        return NULL;

    FpKernelCounts all = fp_every_kernel(1);
    fp_forget_passes(gpu);
    if (fp_self_check(gpu, &all, NULL, NULL, error))
        return gpu;
    gpu->free(gpu);
    return NULL;
}

char *fp_describe_devices(FpDevice *checked)
{
    GString *text = g_string_new(NULL);
    g_string_append_printf(text, _("CPU: %u logical processors; instruction sets:"),
                           g_get_num_processors());
    for (int i = 0; fp_cpu_isa(i); i++)
        g_string_append_printf(text, " %s", fp_cpu_isa(i)->name);
    g_string_append_c(text, '\n');
    fp_cuda_list(text);
    fp_opencl_list(text);

    Wish wish;
    g_autoptr(GError) fault = NULL;
    FpBackend *gpu = examine(&wish, &fault);
    *checked = gpu ? wish.kind : FP_DEVICE_CPU;
    if (gpu) {
        g_string_append_printf(text, _("Self-check of %s: all %d kernels agree with the CPU."),
                               gpu->name, FP_N_KERNELS);
        gpu->free(gpu);
    } else {
        g_string_append_printf(text, _("No GPU is used. %s"),
                               fault ? fault->message : _("No usable graphics card was found."));
    }
    return g_string_free(g_string_append_c(text, '\n'), FALSE);
}
