/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Takes a result from its draft to its output. */
#include "draft.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>

#include "files.h"

static char *draft_folder(const FpBatchFile *file, const char *token)
{
    g_autofree char *parent = g_path_get_dirname(file->output);
    return g_strconcat(parent, "/.flowpaint-", token, NULL);
}

static char *draft_path(const FpBatchFile *file, const char *token, GError **error)
{
    if (!file->output) {
        g_autofree char *name = g_strconcat("draft.", file->extension, NULL);
        fp_scratch_choose(token);
        return fp_scratch_path(name, error);
    }
    g_autofree char *folder = draft_folder(file, token);
    g_autofree char *base = g_path_get_basename(file->output);
    return g_build_filename(folder, base, NULL);
}

gboolean fp_draft_blame(const FpBatchFile *file, GError **error)
{
    g_autofree char *name = g_filename_display_name(file->output ? file->output : FP_BATCH_STREAM);
    g_prefix_error(error, _("Cannot write “%s”: "), name);
    return FALSE;
}

static gboolean prepare(const FpBatchFile *file, const char *token, GError **error)
{
    if (g_file_test(file->output, G_FILE_TEST_EXISTS) &&
        !g_file_test(file->output, G_FILE_TEST_IS_REGULAR))
        return fp_fail(error, _("The output exists and is not a regular file"));

    g_autofree char *folder = draft_folder(file, token);
    return g_mkdir_with_parents(folder, 0777) == 0 || fp_fail_with_errno(error) ||
           fp_draft_blame(file, error);
}

char *fp_draft_begin(const FpBatchFile *file, const char *token, GError **error)
{
    return !file->output || prepare(file, token, error) ? draft_path(file, token, error) : NULL;
}

gboolean fp_draft_flush(const char *draft, GError **error)
{
    const int fd = g_open(draft, O_RDWR, 0);
    if (fd < 0)
        return fp_fail_with_errno(error);
    const gboolean flushed = g_fsync(fd) == 0 || errno == EINVAL || fp_fail_with_errno(error);
    g_close(fd, NULL);
    return flushed;
}

static gboolean print(const char *draft, GError **error)
{
    g_autoptr(FILE) stream = g_fopen(draft, "rb");
    return stream ? fp_copy_stream(stream, stdout, error) : fp_fail_with_errno(error);
}

static gboolean replace(const char *draft, const char *output, GHashTable *written, GError **error)
{
    /* The plan compared names, but on a memory card A.JPG is a.jpg. */
    g_autofree char *old = fp_path_identity(output);
    if (old && g_hash_table_contains(written, old))
        return fp_fail(error, _("The output would replace that of an earlier file"));

    GStatBuf replaced;
    if (g_stat(output, &replaced) == 0)
        g_chmod(draft, replaced.st_mode & 0777);
    if (g_rename(draft, output) != 0)
        return fp_fail_with_errno(error);

    char *identity = fp_path_identity(output);
    if (identity)
        g_hash_table_add(written, identity);
    return TRUE;
}

gboolean fp_draft_publish(const FpBatchFile *file, const char *token, GHashTable *written,
                          GError **error)
{
    g_autofree char *draft = draft_path(file, token, error);
    return (draft &&
            (file->output ? replace(draft, file->output, written, error) : print(draft, error))) ||
           fp_draft_blame(file, error);
}

void fp_draft_discard(const FpBatchFile *file, const char *token)
{
    if (file->output) {
        g_autofree char *folder = draft_folder(file, token);
        fp_remove_tree(folder);
    }
    fp_scratch_remove(token);
}
