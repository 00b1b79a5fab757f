/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The kernels' loops. This file is compiled once for each instruction set, named by FP_ISA. */
#include "cpu/isa.h"

/* A row's last vector overlaps the one before, so every pixel is computed by the same code. The
 * copies tell the compiler that storing a pixel cannot change the views or the arguments. */
#define LOOP(name, Args)                                                                       \
    static void run_##name(const FpLaunch *launch, const FpRect *rect)                         \
    {                                                                                          \
        const FpIo io = launch->io;                                                            \
        const Args args = launch->args.name;                                                   \
        const int left = rect->x, right = left + rect->width, bottom = rect->y + rect->height; \
        for (int y = rect->y; y < bottom; y++)                                                 \
            for (int x = left; x < right; x += fp_widest_span_##name)                          \
                fp_span_##name(&io, &args, MIN(x, right - FP_LANES), y,                        \
                               CLAMP(right - x, FP_LANES, fp_widest_span_##name));             \
    }
FP_KERNELS(LOOP)

#define ENTRY(name, Args) run_##name,
const FpIsa G_PASTE(fp_isa_, FP_ISA) = {
    .name = G_STRINGIFY(FP_ISA), .lanes = FP_LANES, .kernels = {FP_KERNELS(ENTRY)}};
