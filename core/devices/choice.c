/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The choice of back end, and the retreat from a GPU that fails. */
#include "devices/choice.h"

#include <glib/gi18n-lib.h>

#include "cpu/cpu.h"
#include "cpu/isa.h"
#include "devices/gpu.h"
#include "devices/passes.h"
#include "devices/self-check.h"

/* What the first use of the GPU found, which holds for the rest of the process. */
typedef struct {
    GError *fault;
    gboolean absent;
} Verdict;

static int retired; /* the automatic choice has given up on the GPU */
static char *notice;
G_LOCK_DEFINE_STATIC(notice);

static gpointer examine_gpu(gpointer afresh)
{
    /* A GPU rounds differently, and a threshold turns that into a few very different pixels. */
    static const FpStrictness strictness = {.tolerance = 2e-3f, .outliers = 0.05f, .launches = 1};
    static Verdict verdict;
    FpBackend *gpu = fp_gpu_open(&verdict.absent, &verdict.fault);

    if (!gpu)
        return &verdict;
    if (afresh || !fp_has_passed(gpu))
        fp_note_verdict(gpu, fp_self_check(gpu, &strictness, &verdict.fault));
    gpu->free(gpu);
    return &verdict;
}

/* If the first caller asks `afresh`, an earlier process's pass does not count. */
static const Verdict *get_verdict(gboolean afresh)
{
    static GOnce once = G_ONCE_INIT;
    return g_once(&once, examine_gpu, GINT_TO_POINTER(afresh));
}

static FpBackend *open_gpu(gboolean afresh, GError **error)
{
    const GError *fault = get_verdict(afresh)->fault;
    gboolean absent;

    if (!fault)
        return fp_gpu_open(&absent, error);
    g_set_error_literal(error, FP_ERROR, FP_ERROR_DEVICE, fault->message);
    return NULL;
}

/* For good, as CUDA's graver errors last until the process ends. */
static void retire_gpu(const GError *cause)
{
    if (!g_atomic_int_compare_and_exchange(&retired, FALSE, TRUE) || get_verdict(FALSE)->absent)
        return;
    G_LOCK(notice);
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

/* Puts the environment's choice in place of FP_DEVICE_DEFAULT. */
static gboolean resolve(FpDevice *device, GError **error)
{
    static const char *const names[] = {
        [FP_DEVICE_AUTO] = "auto", [FP_DEVICE_CPU] = "cpu", [FP_DEVICE_CUDA] = "cuda"};
    const char *wish = g_getenv("FLOWPAINT_DEVICE");

    if (*device != FP_DEVICE_DEFAULT)
        return TRUE;
    for (*device = FP_DEVICE_AUTO; *device <= FP_DEVICE_CUDA; (*device)++)
        if (!wish || !*wish || g_ascii_strcasecmp(wish, names[*device]) == 0)
            return TRUE;
    g_autofree char *shown = g_utf8_make_valid(wish, -1);
    g_set_error(error, FP_ERROR, FP_ERROR_DEVICE,
                _("FLOWPAINT_DEVICE is “%s”; it must be auto, cpu or cuda"), shown);
    return FALSE;
}

FpBackend *fp_device_open(FpDevice device, GError **error)
{
    if (!resolve(&device, error))
        return NULL;
    if (device == FP_DEVICE_CUDA) {
        FpBackend *gpu = open_gpu(FALSE, error);
        if (!gpu)
            g_prefix_error(error, "%s ", _("CUDA was asked for, but cannot be used."));
        return gpu;
    }
    if (device == FP_DEVICE_AUTO && !g_atomic_int_get(&retired)) {
        g_autoptr(GError) cause = NULL;
        FpBackend *gpu = open_gpu(FALSE, &cause);
        if (gpu)
            return gpu;
        retire_gpu(cause);
    }
    return fp_cpu_backend_new(g_getenv("FLOWPAINT_CPU"), error);
}

gboolean fp_device_fall_back(FpDevice device, const FpBackend *backend, const GError *error)
{
    if (!backend->on_gpu || !g_error_matches(error, FP_ERROR, FP_ERROR_DEVICE) ||
        !resolve(&device, NULL) || device != FP_DEVICE_AUTO)
        return FALSE;
    retire_gpu(error);
    return TRUE;
}

char *fp_describe_devices(gboolean *usable)
{
    GString *text = g_string_new(NULL);
    g_string_append_printf(text, _("CPU: %u logical processors; instruction sets:"),
                           g_get_num_processors());
    for (int i = 0; fp_cpu_isa(i); i++)
        g_string_append_printf(text, " %s", fp_cpu_isa(i)->name);
    g_string_append_c(text, '\n');
    fp_gpu_list(text);

    g_autoptr(GError) fault = NULL;
    FpBackend *gpu = open_gpu(TRUE, &fault);
    *usable = gpu != NULL;
    if (gpu) {
        g_string_append_printf(text, _("Self-check of %s: all %d kernels agree with the CPU."),
                               gpu->name, FP_N_KERNELS);
        gpu->free(gpu);
    } else {
        g_string_append_printf(text, _("No GPU is used. %s"), fault->message);
    }
    return g_string_free(g_string_append_c(text, '\n'), FALSE);
}
