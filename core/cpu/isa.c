/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The instruction sets that the kernels are built for, and the choice among them. */
#include "cpu/isa.h"

#include <glib/gi18n-lib.h>

extern const FpIsa fp_isa_scalar, fp_isa_sse2, fp_isa_avx2, fp_isa_avx512, fp_isa_neon;

const FpIsa *fp_cpu_isa(int index)
{
#if defined(__x86_64__)
    gboolean avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    gboolean avx512 =
        avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
    const FpIsa *sets[] = {&fp_isa_scalar, &fp_isa_sse2, avx2 ? &fp_isa_avx2 : NULL,
                           avx512 ? &fp_isa_avx512 : NULL};
#elif defined(__aarch64__)
    const FpIsa *sets[] = {&fp_isa_scalar, &fp_isa_neon};
#else
    const FpIsa *sets[] = {&fp_isa_scalar};
#endif
    return index < (int)G_N_ELEMENTS(sets) ? sets[index] : NULL;
}

const FpIsa *fp_choose_isa(const char *cap, GError **error)
{
    static const struct {
        const char *name;
        int lanes;
    } caps[] = {{"scalar", 1}, {"sse2", 4}, {"neon", 4}, {"avx2", 8}, {"avx512", 16}};
    int lanes = cap && *cap ? 0 : G_MAXINT;
    const FpIsa *best = NULL;

    for (gsize i = 0; !lanes && i < G_N_ELEMENTS(caps); i++)
        if (g_ascii_strcasecmp(cap, caps[i].name) == 0)
            lanes = caps[i].lanes;
    for (int i = 0; fp_cpu_isa(i) && fp_cpu_isa(i)->lanes <= lanes; i++)
        best = fp_cpu_isa(i);
    if (!best) {
        g_autofree char *shown = g_utf8_make_valid(cap, -1);
        g_set_error(error, FP_ERROR, FP_ERROR_DEVICE,
                    _("FLOWPAINT_CPU is “%s”; it must be scalar, sse2, avx2, avx512 or neon"),
                    shown);
    }
    return best;
}
