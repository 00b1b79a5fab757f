/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The linker's --wrap puts these functions round core's allocator, and under it. */
#include "allocations.h"

#include "base/memory.h"

__typeof__(fp_alloc) __wrap_fp_alloc, __real_fp_alloc;
__typeof__(fp_free) __wrap_fp_free, __real_fp_free;
gpointer __wrap_g_try_malloc(gsize bytes), __real_g_try_malloc(gsize bytes);

static int allowed = -1, outstanding;

void allocations_fail_after(int count)
{
    g_atomic_int_set(&allowed, count);
}

int allocations_outstanding(void)
{
    return g_atomic_int_get(&outstanding);
}

gpointer __wrap_g_try_malloc(gsize bytes)
{
    gboolean refused = g_atomic_int_get(&allowed) >= 0 && g_atomic_int_add(&allowed, -1) == 0;
    return refused ? NULL : __real_g_try_malloc(bytes);
}

gpointer __wrap_fp_alloc(gsize bytes, GError **error)
{
    gpointer memory = __real_fp_alloc(bytes, error);
    if (memory)
        g_atomic_int_inc(&outstanding);
    return memory;
}

void __wrap_fp_free(gpointer memory)
{
    if (memory)
        g_atomic_int_add(&outstanding, -1);
    __real_fp_free(memory);
}
