/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The one allocator for whatever grows with the picture or the settings. */
#include "base/memory.h"

#include "flowpaint.h"

#include <glib/gi18n-lib.h>

#ifdef __linux__
#include <sys/mman.h>
#endif

#define CACHE_LINE 64

gpointer fp_alloc(gsize bytes, GError **error)
{
    gsize alignment = fp_huge_pages(bytes) > 0 ? FP_HUGE_PAGE : CACHE_LINE;
    gsize rounded = (bytes + alignment - 1) & ~(alignment - 1);
    char *block = g_try_malloc(rounded + alignment + sizeof(char *));

    if (!block) {
        g_autofree char *size = g_format_size(bytes);
        g_set_error(error, FP_ERROR, FP_ERROR_MEMORY, _("Out of memory: could not get another %s"),
                    size);
        return NULL;
    }

    char *memory = block + sizeof(char *);
    memory += -(guintptr)memory & (alignment - 1);
    ((char **)memory)[-1] = block;
#ifdef MADV_HUGEPAGE
    /* Faulting a plane in page by page takes longer than most kernels take to fill it. */
    if (alignment == FP_HUGE_PAGE)
        madvise(memory, rounded, MADV_HUGEPAGE);
#endif
    return memory;
}

void fp_free(gpointer memory)
{
    if (memory)
        g_free(((char **)memory)[-1]);
}
