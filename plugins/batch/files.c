/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What GLib lacks for working with files, and the job's temporary folders. */
#include "files.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <stdint.h>
#include <string.h>

static char *scratch_token;

const char *fp_path_extension(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot && !strchr(dot, '/') ? dot + 1 : "";
}

char *fp_path_identity(const char *path)
{
    GStatBuf status;
    if (!path || g_stat(path, &status) != 0)
        return NULL;
    return g_strdup_printf("%jx:%jx", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino);
}

void fp_remove_tree(const char *path)
{
    g_autoptr(GDir) dir =
        g_file_test(path, G_FILE_TEST_IS_SYMLINK) ? NULL : g_dir_open(path, 0, NULL);
    for (const char *name; dir && (name = g_dir_read_name(dir));) {
        g_autofree char *child = g_build_filename(path, name, NULL);
        fp_remove_tree(child);
    }
    g_remove(path);
}

gboolean fp_copy_stream(FILE *from, FILE *to, GError **error)
{
    /* No more than a pipe takes whole, or a signal would only shorten a write. */
    char block[4096];

    for (size_t length; (length = fread(block, 1, sizeof block, from)) > 0;)
        if (fwrite(block, 1, length, to) != length)
            return fp_fail_with_errno(error);
    return (!ferror(from) && fflush(to) == 0) || fp_fail_with_errno(error);
}

static char *scratch_folder(const char *token, gboolean in_cache)
{
    if (in_cache)
        return g_strconcat(g_get_user_cache_dir(), "/flowpaint/", token, NULL);
    return g_strconcat(g_get_tmp_dir(), "/flowpaint-", token, NULL);
}

void fp_scratch_choose(const char *token)
{
    g_free(scratch_token);
    scratch_token = g_strdup(token);
}

char *fp_scratch_path(const char *name, GError **error)
{
    for (int in_cache = 1; in_cache >= 0; in_cache--) {
        g_autofree char *folder = scratch_folder(scratch_token, in_cache);
        g_autofree char *absolute = g_canonicalize_filename(folder, NULL);
        if (g_mkdir_with_parents(absolute, 0700) == 0)
            return g_build_filename(absolute, name, NULL);
    }
    fp_fail(error, _("Cannot create a temporary folder: %s"), g_strerror(errno));
    return NULL;
}

void fp_scratch_remove(const char *token)
{
    for (int in_cache = 1; in_cache >= 0; in_cache--) {
        g_autofree char *folder = scratch_folder(token, in_cache);
        fp_remove_tree(folder);
    }
}

gboolean fp_fail(GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(error,
                      g_error_new_valist(G_FILE_ERROR, G_FILE_ERROR_FAILED, format, arguments));
    va_end(arguments);
    return FALSE;
}

gboolean fp_refuse(GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(
        error, g_error_new_valist(G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE, format, arguments));
    va_end(arguments);
    return FALSE;
}

gboolean fp_fail_with_errno(GError **error)
{
    const int code = errno;
    g_set_error_literal(error, G_FILE_ERROR, g_file_error_from_errno(code), g_strerror(code));
    return FALSE;
}
