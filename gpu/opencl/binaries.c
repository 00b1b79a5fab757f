/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Compiled programs in the user's cache.
 *
 * A file is a seal and then the driver's binary. The seal is a hash of that binary and of all that
 * it was made from, so no driver is shown a damaged or a stale one, which could crash it. A new
 * driver's files replace the old one's. */
#include "binaries.h"

#define SEAL_LENGTH 64

static char *path_of(const FpClDevice *device, const char *name)
{
    g_autofree char *subject = g_strjoin("\n", device->platform_name, device->name, NULL);
    g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA256, subject, -1);
    return g_build_filename(g_get_user_cache_dir(), "flowpaint", "opencl", hash, name, NULL);
}

static char *seal_of(const FpClDevice *device, const char *options, GBytes *binary)
{
    g_autofree char *hash = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, binary);
    g_autofree char *subject = g_strjoin("\n", device->identity, options, hash, NULL);
    return g_compute_checksum_for_string(G_CHECKSUM_SHA256, subject, -1);
}

GBytes *fp_cl_binary_load(const FpClDevice *device, const char *name, const char *options)
{
    g_autofree char *path = path_of(device, name);
    g_autofree char *contents = NULL;
    gsize length = 0;

    if (!g_file_get_contents(path, &contents, &length, NULL) || length <= SEAL_LENGTH)
        return NULL;
    g_autoptr(GBytes) binary = g_bytes_new(contents + SEAL_LENGTH, length - SEAL_LENGTH);
    g_autofree char *seal = seal_of(device, options, binary);
    return memcmp(contents, seal, SEAL_LENGTH) == 0 ? g_steal_pointer(&binary) : NULL;
}

void fp_cl_binary_save(const FpClDevice *device, const char *name, const char *options,
                       GBytes *binary)
{
    g_autofree char *path = path_of(device, name);
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *seal = seal_of(device, options, binary);
    g_autoptr(GString) contents = g_string_new(seal);

    g_string_append_len(contents, g_bytes_get_data(binary, NULL), (gssize)g_bytes_get_size(binary));
    if (g_mkdir_with_parents(folder, 0700) == 0)
        g_file_set_contents(path, contents->str, (gssize)contents->len, NULL);
}
