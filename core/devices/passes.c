/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Remembers which kernels have passed the self-check, so that not every process repeats it. */
#include "devices/passes.h"

#include <glib/gstdio.h>

#include "graph/graph.h"

/* A device's passes. Each is also an empty file in the user's cache, named for the kernel. */
typedef struct {
    char *folder;
    int passed[FP_N_KERNELS]; /* atomic */
} Record;

static GHashTable *records; /* by identity */
G_LOCK_DEFINE_STATIC(records);

static Record *record_of(const FpBackend *gpu)
{
    G_LOCK(records);
    if (!records)
        records = g_hash_table_new(g_str_hash, g_str_equal);
    Record *record = g_hash_table_lookup(records, gpu->identity);
    if (!record) {
        g_autofree char *subject = g_strconcat(FP_VERSION " ", gpu->identity, NULL);
        g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA256, subject, -1);
        record = g_new0(Record, 1);
        record->folder =
            g_build_filename(g_get_user_cache_dir(), "flowpaint", "self-check", hash, NULL);
        g_hash_table_insert(records, g_strdup(gpu->identity), record);
    }
    G_UNLOCK(records);
    return record;
}

static char *path_of(const Record *record, FpKernelId kernel)
{
    return g_build_filename(record->folder, fp_kernel_name(kernel), NULL);
}

gboolean fp_has_passed(const FpBackend *gpu, FpKernelId kernel)
{
    Record *record = record_of(gpu);
    if (g_atomic_int_get(&record->passed[kernel]))
        return TRUE;

    g_autofree char *path = path_of(record, kernel);
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return FALSE;
    g_atomic_int_set(&record->passed[kernel], TRUE);
    return TRUE;
}

void fp_note_pass(const FpBackend *gpu, FpKernelId kernel)
{
    Record *record = record_of(gpu);
    g_autofree char *path = path_of(record, kernel);

    g_atomic_int_set(&record->passed[kernel], TRUE);
    if (g_mkdir_with_parents(record->folder, 0700) == 0)
        g_file_set_contents(path, "", 0, NULL);
}

void fp_forget_passes(const FpBackend *gpu)
{
    Record *record = record_of(gpu);
    for (FpKernelId kernel = 0; kernel < FP_N_KERNELS; kernel++) {
        g_autofree char *path = path_of(record, kernel);
        g_remove(path);
        g_atomic_int_set(&record->passed[kernel], FALSE);
    }
}
