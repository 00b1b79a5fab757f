/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Remembers which devices have passed the self-check, so that not every process repeats it. */
#include "devices/passes.h"

#include <glib/gstdio.h>

#define KERNEL_NAME(name, Args) " " #name

/* A pass is an empty file in the user's cache, named by a hash of all that it holds for. */
static char *path_of_pass(const FpBackend *backend)
{
    g_autofree char *subject = g_strdup_printf("%s %d %s", backend->name, backend->driver,
                                               FP_VERSION FP_KERNELS(KERNEL_NAME));
    g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA256, subject, -1);
    return g_build_filename(g_get_user_cache_dir(), "flowpaint", "self-check", hash, NULL);
}

gboolean fp_has_passed(const FpBackend *backend)
{
    g_autofree char *path = path_of_pass(backend);
    return g_file_test(path, G_FILE_TEST_IS_REGULAR);
}

void fp_note_verdict(const FpBackend *backend, gboolean passed)
{
    g_autofree char *path = path_of_pass(backend);
    g_autofree char *folder = g_path_get_dirname(path);

    if (!passed)
        g_remove(path);
    else if (g_mkdir_with_parents(folder, 0700) == 0)
        g_file_set_contents(path, "", 0, NULL);
}
