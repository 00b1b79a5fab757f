/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finding a CUDA device that can run the kernels. */
#include <glib/gi18n-lib.h>

#include "backend.h"
#include "devices/gpu.h"

#define LEAST_MAJOR 7
#define LEAST_MINOR 5

static gboolean is_recent(const struct cudaDeviceProp *properties)
{
    return properties->major > LEAST_MAJOR ||
           (properties->major == LEAST_MAJOR && properties->minor >= LEAST_MINOR);
}

static char *format_version(int version)
{
    return g_strdup_printf("%d.%d", version / 1000, version % 1000 / 10);
}

/* 0, with an error, if there are none. */
static int count_devices(int *driver, gboolean *absent, GError **error)
{
    int count = 0;
    cudaError_t status = cudaDriverGetVersion(driver);

    /* Asked for devices, the runtime would call a missing driver an old one. */
    *absent = status == cudaErrorStubLibrary || (status == cudaSuccess && *driver == 0);
    if (*absent) {
        g_set_error_literal(error, FP_ERROR, FP_ERROR_DEVICE, _("No NVIDIA driver is installed."));
        return 0;
    }
    if (status == cudaSuccess)
        status = cudaGetDeviceCount(&count);
    if (status == cudaSuccess && count > 0)
        return count;

    *absent =
        status == cudaSuccess || status == cudaErrorNoDevice || status == cudaErrorStubLibrary;
    if (*absent) {
        g_set_error_literal(error, FP_ERROR, FP_ERROR_DEVICE, _("There is no CUDA device."));
    } else if (status == cudaErrorInsufficientDriver) {
        g_autofree char *offered = format_version(*driver);
        g_autofree char *needed = format_version(CUDART_VERSION);
        g_set_error(error, FP_ERROR, FP_ERROR_DEVICE,
                    _("The NVIDIA driver is too old: it has CUDA %s, and this build needs %s."),
                    offered, needed);
    } else {
        fp_cuda_set_error(error, status);
    }
    return 0;
}

FpBackend *fp_cuda_open(int number, gboolean *absent, GError **error)
{
    int driver = 0, count = count_devices(&driver, absent, error);
    int last = number < 0 ? count - 1 : number;

    if (count == 0)
        return NULL;
    if (number >= count) {
        g_set_error(error, FP_ERROR, FP_ERROR_DEVICE,
                    _("There is no device %s:%d; the last is %s:%d."), "cuda", number, "cuda",
                    count - 1);
        return NULL;
    }
    /* CUDA numbers the fastest first. */
    for (int device = MAX(number, 0); device <= last; device++) {
        struct cudaDeviceProp properties;
        cudaError_t status = cudaGetDeviceProperties(&properties, device);
        if (status != cudaSuccess) {
            fp_cuda_set_error(error, status);
            return NULL;
        }
        if (is_recent(&properties))
            return fp_cuda_backend_new(device, driver, &properties, error);
        if (device == last)
            g_set_error(error, FP_ERROR, FP_ERROR_DEVICE,
                        _("%s is too old: it has compute capability %d.%d, and %d.%d is needed."),
                        properties.name, properties.major, properties.minor, LEAST_MAJOR,
                        LEAST_MINOR);
    }
    return NULL;
}

void fp_cuda_list(GString *text)
{
    gboolean absent;
    g_autoptr(GError) error = NULL;
    int driver = 0, count = count_devices(&driver, &absent, &error);
    if (count == 0) {
        g_string_append_printf(text, "%s\n", error->message);
        return;
    }

    g_autofree char *offered = format_version(driver);
    g_autofree char *built = format_version(CUDART_VERSION);
    g_string_append_printf(text, _("CUDA: driver %s, runtime %s"), offered, built);
    g_string_append_c(text, '\n');
    for (int device = 0; device < count; device++) {
        struct cudaDeviceProp properties;
        if (cudaGetDeviceProperties(&properties, device) != cudaSuccess)
            continue;
        g_autofree char *memory =
            g_format_size_full(properties.totalGlobalMem, G_FORMAT_SIZE_IEC_UNITS);
        g_string_append_printf(text, "cuda:%d  ", device);
        g_string_append_printf(text, _("%s, compute capability %d.%d, %d multiprocessors, %s"),
                               properties.name, properties.major, properties.minor,
                               properties.multiProcessorCount, memory);
        g_string_append_c(text, '\n');
    }
}
