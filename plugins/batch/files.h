/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What GLib lacks for working with files, and the job's temporary folders. */
#pragma once

#include <glib.h>
#include <stdio.h>
#include <unistd.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FILE, fclose)

/* The part of the name after its last dot; "" if there is none. */
const char *fp_path_extension(const char *path);
/* A string that is equal for all names of one file; NULL if there is no such file. */
char *fp_path_identity(const char *path);
/* Removes a folder with all that is in it. Links are not followed. */
void fp_remove_tree(const char *path);
/* Copies what is left of `from`. A signal ends it with an error. */
gboolean fp_copy_stream(FILE *from, FILE *to, GError **error);

/* Each file in hand has a unique token, which names its scratch folder. That is created on first
 * use, in the user's cache if possible, as /tmp may be memory. */
void fp_scratch_choose(const char *token);
char *fp_scratch_path(const char *name, GError **error);
void fp_scratch_remove(const char *token);

/* These set `error`, and return FALSE. The second is for a request that is wrong in itself. */
G_GNUC_PRINTF(2, 3) gboolean fp_fail(GError **error, const char *format, ...);
G_GNUC_PRINTF(2, 3) gboolean fp_refuse(GError **error, const char *format, ...);
gboolean fp_fail_with_errno(GError **error);
