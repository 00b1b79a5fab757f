/* SPDX-License-Identifier: GPL-3.0-or-later */
/* From core's floats to a host's integers. */
#pragma once

/* Rounds to 0..max, and NaN to 0. */
static inline int fp_quantize(float value, float max)
{
    float scaled = value * max + 0.5f;

    scaled = scaled > 0 ? scaled : 0;
    return (int)(scaled < max ? scaled : max);
}
