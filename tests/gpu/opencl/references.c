/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Puts an OpenCL device in place of the processor's instruction sets, so that tests/core/kernels
 * compares its kernels with their references. */
#include <stdio.h>
#include <stdlib.h>

#include "../../core/kernels/reference.h"
#include "devices/gpu.h"

static FpBackend *gpu;

__typeof__(fp_cpu_isa) __wrap_fp_cpu_isa;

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

/* A copy on the device, seen as one long row. */
static FpPlaneView send(float *floats, int count)
{
    FpPlaneView row = {
        .data = gpu->allocate(gpu, count * sizeof(float), NULL), .stride = count, .channels = 1};
    g_assert_true(row.data &&
                  gpu->upload(gpu, &row, &(FpRect){0, 0, count, 1}, read_row, floats, NULL));
    return row;
}

static void run_on_device(const FpLaunch *launch, const FpRect *rect)
{
    static float *sent[N_SAMPLES];
    const FpPlaneView *out = &launch->io.out;
    FpLaunch copy = *launch;
    g_autoptr(GError) error = NULL;

    for (int i = 0; i < FP_MAX_INPUTS; i++) {
        Sample sample = sample_of(&launch->io.in[i]);
        if (sample != ABSENT && !sent[sample])
            sent[sample] = send(launch->io.in[i].data, sample_floats(sample)).data;
        copy.io.in[i].data = sent[sample];
    }
    FpPlaneView row = send(out->data, out->stride * rect->height);
    copy.io.out.data = row.data;
    if (gpu->launch(gpu, &copy, rect, &error) &&
        gpu->download(gpu, &row, &(FpRect){0, 0, row.stride, 1}, write_row, out->data, &error))
        gpu->finish(gpu, TRUE, &error);
    g_assert_no_error(error);
    gpu->release(gpu, row.data);
}

const FpIsa *__wrap_fp_cpu_isa(int index)
{
    static FpIsa isa = {.name = "opencl", .lanes = 1};
    g_autoptr(GError) error = NULL;
    gboolean absent = FALSE;

    if (!gpu)
        gpu = fp_opencl_open(FP_BEST_DEVICE, &absent, &error);
    if (absent) {
        printf("1..0 # SKIP %s\n", error->message);
        exit(EXIT_SUCCESS);
    }
    g_assert_no_error(error);
    for (int kernel = 0; kernel < FP_N_KERNELS; kernel++)
        isa.kernels[kernel] = run_on_device;
    return index == 0 ? &isa : NULL;
}
