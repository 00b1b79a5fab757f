/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The entry point of any one kernel. Each is a program of its own, so that none is compiled until
 * it is needed. The build options define FP_NAME, FP_BODY and FP_ARGS. */
#include "../extend.h"
#include "kernels/list.h"
#include "layout.h"

FP_INLINE void fp_set_view(FpPlaneView *view, __global float *data, FpClPlane plane)
{
    view->data = data;
    view->x = plane.x;
    view->y = plane.y;
    view->stride = plane.stride;
    view->channels = plane.channels;
}

__kernel void FP_NAME(__global float *out, __global float *in0, __global float *in1,
                      __global float *in2, __global float *in3, const FpClLayout layout,
                      const FP_ARGS args)
{
    int column = (int)get_global_id(0), row = (int)get_global_id(1);
    if (column >= layout.width || row >= layout.height)
        return;

    FpIo io;
    fp_set_view(&io.out, out, layout.out);
    fp_set_view(&io.in[0], in0, layout.in[0]);
    fp_set_view(&io.in[1], in1, layout.in[1]);
    fp_set_view(&io.in[2], in2, layout.in[2]);
    fp_set_view(&io.in[3], in3, layout.in[3]);
    io.left = layout.left;
    io.top = layout.top;
    io.right = layout.right;
    io.bottom = layout.bottom;
    FP_BODY(&io, &args, layout.x + column, layout.y + row);
}
