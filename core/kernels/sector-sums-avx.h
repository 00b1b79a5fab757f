/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The Kuwahara filter's inner loop for eight-float vectors: a tap's sum in the lower half, and its
 * difference in the upper. sector-sums.h has the plain body and the table's layout. */
#pragma once

/* Float i of each half takes the place of float i ^ 1, or of i ^ 2. */
#define SWAP_1(v) _mm256_permute_ps(v, 0xb1)
#define SWAP_2(v) _mm256_permute_ps(v, 0x4e)

FP_INLINE void fp_sum_sectors(const float *centre, const float *row, int step_x, int step_y,
                              FpSectorMoments moments, int lane)
{
    const FpTapGroup *group = (const FpTapGroup *)row + 1, *end = group + (int)row[0];
    const __m256 sign = _mm256_setr_ps(1, 1, 1, 1, -1, -1, -1, -1);
    __m256 sums[4], halves[2][4] = {0}; /* in two halves, so that no sum waits for the last */

    for (; group < end; group++) {
        FP_UNROLL
        for (int i = 0; i < FP_GROUP_TAPS; i++) {
            ptrdiff_t offset = group->dx[i] * (ptrdiff_t)step_x + group->dy[i] * (ptrdiff_t)step_y;
            __m256 ahead = _mm256_broadcast_ps((const __m128 *)(centre + offset));
            __m256 behind = _mm256_broadcast_ps((const __m128 *)(centre - offset));
            __m256 pair = ahead + sign * behind, weight = _mm256_loadu_ps(group->weight[i].even);
            halves[i % 2][0] += pair * weight;
            halves[i % 2][1] += SWAP_1(pair) * weight;
            halves[i % 2][2] += pair * SWAP_2(weight);
            halves[i % 2][3] += SWAP_1(pair) * SWAP_2(weight);
        }
    }
    FP_UNROLL
    for (int k = 0; k < 4; k++)
        sums[k] = halves[0][k] + halves[1][k];

    /* Four channels have met four weights in all sixteen ways, for only two shuffles. With the
     * channels back in place, float c of sums[j] belongs to sector c ^ j. */
    sums[1] = SWAP_1(sums[1]);
    sums[3] = SWAP_1(sums[3]);
    FP_UNROLL
    for (int k = 0; k < 4; k++) {
        __m256 sector = _mm256_blend_ps(_mm256_blend_ps(sums[k], sums[k ^ 1], 0xaa),
                                        _mm256_blend_ps(sums[k ^ 2], sums[k ^ 3], 0xaa), 0xcc);
        qfloat even = _mm256_castps256_ps128(sector), odd = _mm256_extractf128_ps(sector, 1);
        q_store(moments[k][lane], even + odd);
        q_store(moments[k + 4][lane], even - odd);
    }
}
