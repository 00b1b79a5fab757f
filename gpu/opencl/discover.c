/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Choosing among the OpenCL devices. */
#include <glib/gi18n-lib.h>

#include "backend.h"
#include "devices/gpu.h"

/* NULL, with an error, if there are none. */
static const GPtrArray *get_devices(GError **error)
{
    const GPtrArray *devices = fp_cl_devices();
    if (devices && devices->len > 0)
        return devices;
    g_set_error_literal(error, FP_ERROR, FP_ERROR_DEVICE,
                        devices ? _("There is no OpenCL device.") : _("OpenCL is not installed."));
    return NULL;
}

/* A card with memory of its own is likely to beat one that is part of the processor. */
static int rank(const FpClDevice *device)
{
    return device->lack ? 0 : !device->is_card ? 1 : device->shares_memory ? 2 : 3;
}

static FpClDevice *choose(int number, GError **error)
{
    const GPtrArray *devices = get_devices(error);
    if (!devices)
        return NULL;
    if (number >= (int)devices->len) {
        g_set_error(error, FP_ERROR, FP_ERROR_DEVICE,
                    _("There is no device %s:%d; the last is %s:%d."), "opencl", number, "opencl",
                    (int)devices->len - 1);
        return NULL;
    }

    FpClDevice *best = devices->pdata[MAX(number, 0)];
    for (guint i = 1; number < 0 && i < devices->len; i++)
        if (rank(devices->pdata[i]) > rank(best))
            best = devices->pdata[i];
    if (!best->lack)
        return best;
    g_set_error(error, FP_ERROR, FP_ERROR_DEVICE, "%s: %s", best->name, _(best->lack));
    return NULL;
}

/* Many systems come with an old driver that nobody asked for, so that too counts as absence. */
FpBackend *fp_opencl_open(int number, gboolean *absent, GError **error)
{
    FpClDevice *device;

    if (number == FP_BEST_CARD) {
        device = fp_cl_may_have_card() ? choose(number, NULL) : NULL;
        if (!device || !device->is_card) {
            g_set_error_literal(error, FP_ERROR, FP_ERROR_DEVICE,
                                _("No usable graphics card was found."));
            device = NULL;
        }
    } else {
        device = choose(number, error);
    }
    *absent = device == NULL;
    return device ? fp_cl_backend_new(device, error) : NULL;
}

void fp_opencl_list(GString *text)
{
    g_autoptr(GError) error = NULL;
    const GPtrArray *devices = get_devices(&error);
    if (!devices) {
        g_string_append_printf(text, "%s\n", error->message);
        return;
    }

    for (guint i = 0; i < devices->len; i++) {
        const FpClDevice *device = devices->pdata[i];
        g_autofree char *memory = g_format_size_full(device->memory, G_FORMAT_SIZE_IEC_UNITS);
        g_string_append_printf(text, "opencl:%u  ", i);
        g_string_append_printf(text, _("%s, %s %s, %u compute units, %s"), device->name,
                               device->platform_name, device->driver, device->units, memory);
        if (device->lack || !device->is_card)
            g_string_append_printf(text, ". %s",
                                   device->lack ? _(device->lack)
                                                : _("It is no graphics card, and is used only if "
                                                    "asked for."));
        g_string_append_c(text, '\n');
    }
}
