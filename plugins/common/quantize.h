/* SPDX-License-Identifier: GPL-3.0-or-later */
/* From core's floats to a host's integers. */
#pragma once

#ifdef __SSE2__
#include <emmintrin.h>
#endif

/* Rounds to 0..max, and NaN to 0. */
static inline int fp_quantize(float value, float max)
{
    float scaled = value * max + 0.5f;

    scaled = scaled > 0 ? scaled : 0;
    return (int)(scaled < max ? scaled : max);
}

/* The same for pixels of four floats, to three or four bytes each, as most photos have. Only the
 * calling thread does this, and compilers make it three times as slow. */
static inline void fp_quantize_to_bytes(const float *rgba, unsigned char *to, int channels,
                                        int n_pixels)
{
#ifdef __SSE2__
    /* Packing saturates, and a surplus byte is overwritten by the next pixel. */
    for (; n_pixels > 1; n_pixels--, rgba += 4, to += channels) {
        __m128 scaled = _mm_loadu_ps(rgba) * 255.0f + 0.5f;
        __m128i levels = _mm_cvttps_epi32(_mm_min_ps(_mm_set1_ps(255.0f), scaled));
        levels = _mm_packs_epi32(levels, levels);
        _mm_storeu_si32(to, _mm_packus_epi16(levels, levels));
    }
#endif
    for (; n_pixels > 0; n_pixels--, rgba += 4, to += channels)
        for (int c = 0; c < channels; c++)
            to[c] = fp_quantize(rgba[c], 255);
}
