/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Watches and steers the engine. The linker's --wrap puts these functions in place of core's. */
#include "harness.h"

#include "cpu/cpu.h"
#include "devices/choice.h"
#include "run/plan.h"

/* The engine cuts no narrower than this either. */
#define TINY_WIDTH 64
#define TINY_HEIGHT 29

_Thread_local Probe probe;
static _Thread_local FpBackend cpu;

__typeof__(fp_device_open) __wrap_fp_device_open;
__typeof__(fp_plan_blocks) __wrap_fp_plan_blocks, __real_fp_plan_blocks;
__typeof__(fp_plan_tiles) __wrap_fp_plan_tiles, __real_fp_plan_tiles;

double probe_launched(void)
{
    double sum = 0;
    for (int kernel = 0; kernel < FP_N_KERNELS; kernel++)
        sum += probe.launched[kernel];
    return sum;
}

static void begin(FpBackend *self, int threads)
{
    cpu.begin(self, threads);
    if (probe.tiny_tiles)
        self->slice_cost = 2e4;
}

static gpointer allocate(FpBackend *self, gsize bytes, GError **error)
{
    float *memory = cpu.allocate(self, bytes, error);
    return memory ? memset(memory, 0xff, bytes) : NULL;
}

static gboolean launch(FpBackend *self, const FpLaunch *launch, const FpRect *rect, GError **error)
{
    g_assert(rect->width >= FP_MIN_LAUNCH_WIDTH);
    probe.launched[launch->kernel] += fp_rect_area(*rect);
    return cpu.launch(self, launch, rect, error);
}

FpBackend *__wrap_fp_device_open(FpDevice device G_GNUC_UNUSED, GError **error)
{
    FpBackend *backend =
        fp_cpu_backend_new(probe.isa ? probe.isa : g_getenv("FLOWPAINT_CPU"), error);
    if (!backend)
        return NULL;

    cpu = *backend;
    backend->begin = begin;
    backend->allocate = allocate;
    backend->launch = launch;
    return backend;
}

FpTiling __wrap_fp_plan_blocks(FpPlan *plan, FpRect rect, double bytes)
{
    /* Kept planes have blocks of their own, and cutting those too would multiply the work. */
    if (!probe.tiny_tiles || plan->goal->keep)
        return __real_fp_plan_blocks(plan, rect, bytes);
    return (FpTiling){rect, CLAMP(rect.width / TINY_WIDTH, 1, 2), MIN(rect.height, 2)};
}

FpTiling __wrap_fp_plan_tiles(FpPlan *plan, FpRect rect, const FpBackend *backend)
{
    if (!probe.tiny_tiles)
        return __real_fp_plan_tiles(plan, rect, backend);
    return (FpTiling){rect, MAX(rect.width / TINY_WIDTH, 1), (rect.height - 1) / TINY_HEIGHT + 1};
}
