/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The structure tensor (Kyprianidis 2013, chapter 2).
 *
 * A tensor with rows (E, F) and (F, G) is stored as (G - E, -2F, E + G). That is linear in it, so
 * it blurs and interpolates the same, and the first two numbers alone are the flow: a vector at
 * twice the angle of the minor eigenvector, of length lambda1 - lambda2. A fourth channel says
 * whether the tensor is reliable. */
#pragma once

#include "kernels/kernel.h"

/* The longer side of a minor eigenvector whose shorter side is flow.y. This is the form that does
 * not cancel (section 2.3.4). */
FP_INLINE vfloat v_tangent_run(vpair flow)
{
    return v_abs(flow.x) + v_sqrt(flow.x * flow.x + flow.y * flow.y) + 1e-18f;
}

/* The unit minor eigenvector. */
FP_INLINE vpair v_tangent(vpair flow)
{
    vfloat sum = v_tangent_run(flow);
    vfloat scale = 1.0f / v_sqrt(sum * sum + flow.y * flow.y);
    vint level = flow.x > 0.0f;
    return v_pair(v_select(level, sum, flow.y) * scale, v_select(level, flow.y, sum) * scale);
}

/* (lambda1 - lambda2) / (lambda1 + lambda2), eq. 2.137. The floor keeps the rounding errors of a
 * flat area from counting as edges. */
FP_INLINE vfloat v_anisotropy(vpixel tensor)
{
    vfloat difference = v_sqrt(tensor.r * tensor.r + tensor.g * tensor.g);
    return v_min(difference / v_max(tensor.b, v_splat(1e-10f)), v_splat(1.0f));
}

#define FP_MAX_DERIVATIVE_RADIUS 3

typedef struct {
    int radius;
    float derive[FP_MAX_DERIVATIVE_RADIUS + 1],
        smooth[FP_MAX_DERIVATIVE_RADIUS + 1]; /* from the centre */
    float reliable;                           /* the Frobenius norm above which a tensor is */
} FpTensorArgs;

/* The derivative along the axis in which neighbours are `along` floats apart. */
FP_INLINE vpixel v_derivative(const FP_GLOBAL float *centre, ptrdiff_t along, ptrdiff_t across,
                              const FpTensorArgs *args, int radius)
{
    vpixel sum = v_grey(v_splat(0.0f));
    for (int i = 1; i <= radius; i++) {
        FP_UNROLL
        for (int j = -radius; j <= radius; j++) {
            const FP_GLOBAL float *line = centre + j * across;
            sum = v_madd4(sum, v_sub4(v_fetch4(line + i * along), v_fetch4(line - i * along)),
                          v_splat(args->derive[i] * args->smooth[j < 0 ? -j : j]));
        }
    }
    return v_unzip4(sum);
}

FP_INLINE vpixel v_tensor(const FP_GLOBAL float *centre, ptrdiff_t stride, const FpTensorArgs *args,
                          int radius)
{
    vpixel dx = v_derivative(centre, 4, stride, args, radius);
    vpixel dy = v_derivative(centre, stride, 4, args, radius);
    vfloat e = v_dot3(dx, dx), f = v_dot3(dx, dy), g = v_dot3(dy, dy);
    vint reliable = e * e + 2.0f * f * f + g * g > args->reliable * args->reliable;
    /* Rounding errors in a flat area are not a direction. One step in 16 bits still is. */
    vint felt = e + g > 3e-13f;
    return v_pixel(v_where(felt, g - e), v_where(felt, -2.0f * f), v_where(felt, e + g),
                   v_where(reliable, v_splat(1.0f)));
}

/* The tensor of a picture's three colours, or into two channels its flow. Where the tensor is not
 * reliable, input 1 stands in if there is one. */
FP_KERNEL(tensor, FpTensorArgs)
{
    const FP_GLOBAL float *centre = fp_in(io, 0, x, y);
    vpixel tensor = args->radius == 1 ? v_tensor(centre, io->in[0].stride, args, 1)
                                      : v_tensor(centre, io->in[0].stride, args, args->radius);
    if (io->in[1].data)
        tensor = v_select4(tensor.a > 0.0f, tensor, v_load4(fp_in(io, 1, x, y)));
    if (io->out.channels == 2)
        v_store2(fp_out(io, x, y), v_pair(tensor.r, tensor.g));
    else
        v_store4(fp_out(io, x, y), tensor);
}

/* A tensor's flow, packed so that one load fetches two neighbours. */
FP_KERNEL(flow, FpNoArgs)
{
    vpixel tensor = v_load4(fp_in(io, 0, x, y));
    v_store2(fp_out(io, x, y), v_pair(tensor.r, tensor.g));
}

/* Mixes a tensor with the coarser level's, in favour of the more anisotropic (eq. 2.172). */
FP_KERNEL(merge_tensors, FpNoArgs)
{
    vpixel fine = v_load4(fp_in(io, 0, x, y)), coarse = v_load4(fp_in(io, 1, x, y));
    vfloat own = v_anisotropy(fine);
    v_store4(fp_out(io, x, y), v_mix4(coarse, fine, own / (own + v_anisotropy(coarse) + 1e-20f)));
}

/* Puts a guide's tensor (input 1) in place of a tensor or flow, as far as the guide's premultiplied
 * picture (input 2) is opaque and has a direction to give. */
FP_KERNEL(guide, FpNoArgs)
{
    vpixel guide = v_load4(fp_in(io, 1, x, y));
    vfloat opacity =
        v_clamp(v_load4(fp_in(io, 2, x, y)).a, 0.0f, 1.0f) * v_clamp(guide.b * 1e6f, 0.0f, 1.0f);
    vfloat rest = 1.0f - opacity;

    if (io->out.channels == 2) {
        vpair own = v_load2(fp_in(io, 0, x, y));
        v_store2(fp_out(io, x, y),
                 v_pair(own.x * rest + guide.r * opacity, own.y * rest + guide.g * opacity));
    } else {
        v_store4(fp_out(io, x, y),
                 v_madd4(v_scale4(v_load4(fp_in(io, 0, x, y)), rest), guide, opacity));
    }
}

/* Relaxation, going down (section 2.7.3): the mean of those among four tensors that are reliable,
 * or of all four if none is. */
FP_KERNEL(relax_restrict, FpNoArgs)
{
    vint every_other = v_to_int(v_lane_index() * 8.0f);
    vpixel all = v_grey(v_splat(0.0f)), reliable = all;

    FP_UNROLL
    for (int i = 0; i < 4; i++) {
        vpixel tensor = v_gather4(fp_in(io, 0, 2 * x + i % 2, 2 * y + i / 2), every_other);
        all = v_add4(all, tensor);
        reliable = v_madd4(reliable, tensor, tensor.a);
    }
    vpixel mean = v_opaque(v_scale4(reliable, 1.0f / v_max(reliable.a, v_splat(1.0f))));
    v_store4(fp_out(io, x, y), v_select4(reliable.a > 0.0f, mean, v_scale4(all, v_splat(0.25f))));
}

/* Relaxation, going up: an unreliable tensor takes the coarser solution's value (input 1), or
 * without one the mean of its four neighbours, which is a Jacobi step. */
FP_KERNEL(relax, FpNoArgs)
{
    vpixel own = v_load4(fp_in(io, 0, x, y)), guess;

    if (io->in[1].data) {
        guess = v_load4(fp_in(io, 1, x, y));
    } else {
        vpixel row = v_add4(v_fetch4(fp_in(io, 0, x - 1, y)), v_fetch4(fp_in(io, 0, x + 1, y)));
        vpixel column = v_add4(v_fetch4(fp_in(io, 0, x, y - 1)), v_fetch4(fp_in(io, 0, x, y + 1)));
        guess = v_scale4(v_unzip4(v_add4(row, column)), v_splat(0.25f));
    }
    guess.a = own.a;
    v_store4(fp_out(io, x, y), v_select4(own.a > 0.0f, own, guess));
}
