/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The Kuwahara filter's inner loops: weighted sums over the eight sectors round a pixel. */
#pragma once

#include "kernels/kernel.h"

/* A row of the table is a count of groups, padded to a group's size, and then the groups. A tap
 * stands for a pixel and its opposite, as sector k sees the one just as sector k + 4 sees the
 * other. Sector k weighs their sum by even[k] and their difference by odd[k]; sector k + 4 by
 * even[k] and -odd[k]. Sector k points k eighths of a turn from the x axis, as nearly as the
 * ellipse allows. */
#define FP_GROUP_TAPS 4

typedef struct {
    int dx[FP_GROUP_TAPS], dy[FP_GROUP_TAPS];
    struct {
        float even[4], odd[4];
    } weight[FP_GROUP_TAPS];
} FpTapGroup;

/* The moments of each sector, for every lane. */
typedef float FpSectorMoments[8][FP_LANES][4];

#if FP_LANES >= 8
#include "kernels/sector-sums-avx.h"
#else
/* The moments of the eight sectors round one pixel. A step along the table's x is `step_x` floats.
 */
FP_INLINE void fp_sum_sectors(const FP_GLOBAL float *centre, const FP_GLOBAL float *row, int step_x,
                              int step_y, FpSectorMoments moments, int lane)
{
    const FP_GLOBAL FpTapGroup *group = (const FP_GLOBAL FpTapGroup *)row + 1,
                               *end = group + (int)row[0];
    qfloat even[4], odd[4];

    FP_UNROLL
    for (int k = 0; k < 4; k++)
        even[k] = odd[k] = q_zero();
    for (; group < end; group++) {
        for (int i = 0; i < FP_GROUP_TAPS; i++) {
            int offset = group->dx[i] * step_x + group->dy[i] * step_y;
            qfloat ahead = q_load(centre + offset), behind = q_load(centre - offset);
            qfloat sum = ahead + behind, difference = ahead - behind;
            FP_UNROLL
            for (int k = 0; k < 4; k++) {
                even[k] = even[k] + sum * group->weight[i].even[k];
                odd[k] = odd[k] + difference * group->weight[i].odd[k];
            }
        }
    }
    FP_UNROLL
    for (int k = 0; k < 4; k++) {
        q_store(moments[k][lane], even[k] + odd[k]);
        q_store(moments[k + 4][lane], even[k] - odd[k]);
    }
}
#endif

/* The even or the odd sums of half the lanes, where all have the table's first row. A vector then
 * holds several pixels, and each weight serves two vectors. */
FP_INLINE void fp_sum_alike(const FP_GLOBAL float *centres, const FP_GLOBAL float *row, int stride,
                            int odd, vfloat (*sums)[2])
{
    const FP_GLOBAL FpTapGroup *group = (const FP_GLOBAL FpTapGroup *)row + 1,
                               *end = group + (int)row[0];

    FP_UNROLL
    for (int k = 0; k < 4; k++)
        sums[k][0] = sums[k][1] = v_splat(0.0f);
    for (; group < end; group++) {
        FP_UNROLL
        for (int i = 0; i < FP_GROUP_TAPS; i++) {
            ptrdiff_t offset = group->dx[i] * 4 + group->dy[i] * stride;
            const FP_GLOBAL float *weights = odd ? group->weight[i].odd : group->weight[i].even;
            FP_UNROLL
            for (int v = 0; v < 2; v++) {
                vfloat ahead = v_load(centres + offset + v * FP_LANES),
                       behind = v_load(centres - offset + v * FP_LANES);
                FP_UNROLL
                for (int k = 0; k < 4; k++)
                    sums[k][v] += (odd ? ahead - behind : ahead + behind) * weights[k];
            }
        }
    }
}

FP_INLINE void fp_sum_sectors_alike(const FP_GLOBAL float *centres, const FP_GLOBAL float *row,
                                    int stride, FpSectorMoments moments)
{
    for (int lane = 0; lane < FP_LANES; lane += FP_LANES / 2) {
        vfloat even[4][2], odd[4][2];

        fp_sum_alike(centres + 4 * lane, row, stride, 0, even);
        fp_sum_alike(centres + 4 * lane, row, stride, 1, odd);
        FP_UNROLL
        for (int i = 0; i < 8; i++) {
            int k = i / 2, v = i % 2;
            v_store(moments[k][lane] + v * FP_LANES, even[k][v] + odd[k][v]);
            v_store(moments[k + 4][lane] + v * FP_LANES, even[k][v] - odd[k][v]);
        }
    }
}
