/* SPDX-License-Identifier: GPL-3.0-or-later */
/* FpBackend's extend(), for devices that compute a pixel at a time. */
#pragma once

#include "kernels/kernel.h"

/* Gives a pixel of the output that lies outside the bounds the value of the nearest within. */
FP_KERNEL(extend, FpNoArgs)
{
    int from_x = min(max(x, io->left), io->right), from_y = min(max(y, io->top), io->bottom);
    if (from_x != x || from_y != y)
        for (int c = 0; c < io->out.channels; c++)
            fp_out(io, x, y)[c] = fp_out(io, from_x, from_y)[c];
}
