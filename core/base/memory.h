/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The one allocator for whatever grows with the picture or the settings. */
#pragma once

#include <glib.h>

#define FP_HUGE_PAGE ((gsize)2 << 20)

/* How many huge pages a block is made of, where the system has them. None if it is small. */
static inline int fp_huge_pages(gsize bytes)
{
    return bytes < FP_HUGE_PAGE / 2 ? 0 : (int)((bytes + FP_HUGE_PAGE - 1) / FP_HUGE_PAGE);
}

/* Aligned for any vector. Returns NULL, with FP_ERROR_MEMORY, when there is no room. */
gpointer fp_alloc(gsize bytes, GError **error);
void fp_free(gpointer memory);
