/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Versioned INI files in the user's configuration folder, changed without ever losing anything. */
#include "settings/store.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#ifdef G_OS_WIN32
#include <io.h>
#include <sys/locking.h>
#else
#include <sys/file.h>
#endif

#include "flowpaint.h"
#include "settings/words.h"

#ifndef O_CLOEXEC
#define O_CLOEXEC 0
#endif

#define HEADER_GROUP "flowpaint"
#define LOCK_PATIENCE (10 * G_TIME_SPAN_SECOND)

static gboolean cannot_read(const FpStore *store, const char *cause, GError **error)
{
    g_set_error(error, FP_ERROR, FP_ERROR_PRESET, _("Cannot read “%s”: %s"), store->shown_path,
                cause);
    return FALSE;
}

static gboolean cannot_write(const FpStore *store, const char *cause, GError **error)
{
    g_set_error(error, FP_ERROR, FP_ERROR_PRESET, _("Cannot change “%s”: %s"), store->shown_path,
                cause);
    return FALSE;
}

static gboolean damaged(const FpStore *store, const char *cause, GError **error)
{
    g_set_error(error, FP_ERROR, FP_ERROR_PRESET,
                _("“%s” is damaged: %s. It has been left as it is; mend it or move it away."),
                store->shown_path, cause);
    return FALSE;
}

/* The system lets go of the lock if the process dies. A file system that has no locks counts as
 * locked, as saving matters more than guarding against a second writer. */
static gboolean try_lock(int fd)
{
#ifdef G_OS_WIN32
    return _locking(fd, _LK_NBLCK, 1) == 0 || errno != EACCES;
#else
    return flock(fd, LOCK_EX | LOCK_NB) == 0 || (errno != EWOULDBLOCK && errno != EINTR);
#endif
}

/* The lock is on a file of its own, because committing replaces the real one. */
static gboolean lock(FpStore *store, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(store->path);
    g_autofree char *path = g_strconcat(store->path, ".lock", NULL);
    if (g_mkdir_with_parents(folder, 0700) == 0)
        store->lock = g_open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    if (store->lock < 0)
        return cannot_write(store, g_strerror(errno), error);

    gint64 deadline = g_get_monotonic_time() + LOCK_PATIENCE;
    while (!try_lock(store->lock)) {
        if (g_get_monotonic_time() > deadline)
            return cannot_write(store, _("Another program is changing it."), error);
        g_usleep(G_TIME_SPAN_MILLISECOND);
    }
    return TRUE;
}

/* By its byte-order mark, or by the zeros round a first character that is ASCII. */
static const char *wide_encoding(const char *bytes, gsize size)
{
    if (size >= 4 && !bytes[0] && !bytes[1] && bytes[3])
        return "UTF-32BE";
    if (size >= 4 && bytes[0] && !bytes[2] && !bytes[3])
        return "UTF-32LE";
    if (size >= 2 && (memcmp(bytes, "\xff\xfe", 2) == 0 || (bytes[0] && !bytes[1])))
        return "UTF-16LE";
    if (size >= 2 && (memcmp(bytes, "\xfe\xff", 2) == 0 || (!bytes[0] && bytes[1])))
        return "UTF-16BE";
    return NULL;
}

/* What Windows calls ANSI: the system's own code page, or where there is none the Western one. */
static char *decode_ansi(const char *line, gsize length)
{
    const char *charset;
    if (g_get_charset(&charset) || g_str_equal(charset, "ANSI_X3.4-1968"))
        charset = "WINDOWS-1252";
    return g_convert(line, (gssize)length, "UTF-8", charset, NULL, NULL, NULL);
}

/* UTF-8 with plain line ends, from what any editor saves; or NULL. */
static char *decode(FpStore *store, const char *bytes, gsize size)
{
    const char *encoding = wide_encoding(bytes, size);
    g_autofree char *narrow =
        encoding ? g_convert(bytes, (gssize)size, "UTF-8", encoding, NULL, &size, NULL) : NULL;
    const char *line = encoding ? narrow : bytes;
    if (!line || strlen(line) != size)
        return NULL;

    g_autoptr(GString) text = g_string_new(NULL);
    if (strstr(line, "\r\n"))
        store->line_end = "\r\n";
    while (g_str_has_prefix(line, "\xef\xbb\xbf"))
        line += 3;
    /* Line by line, as two editors may have had a turn. DOS ends a file with Ctrl+Z. */
    while (*line && !g_str_equal(line, "\x1a")) {
        gsize length = strcspn(line, "\r\n");
        g_autofree char *decoded = g_utf8_validate_len(line, length, NULL)
                                       ? g_strndup(line, length)
                                       : decode_ansi(line, length);
        if (!decoded)
            return NULL;
        g_string_append_c(g_string_append(text, decoded), '\n');
        line += length;
        line += g_str_has_prefix(line, "\r\n") ? 2 : *line != '\0';
    }
    return g_string_free(g_steal_pointer(&text), FALSE);
}

/* There is no telling which of the two was meant. Files that were joined each bring a header. */
static char *find_repeated_name(const FpIni *ini)
{
    g_autoptr(GHashTable) groups = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) keys = g_hash_table_new(g_str_hash, g_str_equal);

    for (guint i = 0; i < ini->groups->len; i++) {
        const FpIniGroup *group = ini->groups->pdata[i];
        if (!g_hash_table_add(groups, group->header->text) &&
            !fp_ini_is_named(group, HEADER_GROUP)) {
            g_autofree char *header = g_strconcat("[", group->header->text, "]", NULL);
            return fp_word_excerpt(header);
        }
        g_hash_table_remove_all(keys);
        for (guint j = 0; j < group->lines->len; j++) {
            const FpIniLine *line = group->lines->pdata[j];
            if (line->key && !g_hash_table_add(keys, line->key))
                return fp_word_excerpt(line->key);
        }
    }
    return NULL;
}

/* The highest that a header names, or 0. */
static int format_of(const FpIni *ini)
{
    double format = 0;
    for (guint i = 0; i < ini->groups->len; i++) {
        const FpIniGroup *group = ini->groups->pdata[i];
        const char *text =
            fp_ini_get(fp_ini_is_named(group, HEADER_GROUP) ? group : NULL, "format");
        if (text)
            format = fmax(format, g_ascii_strtod(text, NULL));
    }
    return (int)fmin(format, G_MAXINT);
}

static gboolean parse(FpStore *store, const char *text, GError **error)
{
    g_autofree char *problem = NULL;
    store->ini = fp_ini_parse(text, &problem);

    /* What was read before a failure is still there, and a newer format may be the reason. */
    int format = format_of(store->ini);
    if (format > FP_STORE_FORMAT) {
        g_set_error(error, FP_ERROR, FP_ERROR_PRESET,
                    _("“%s” is from a newer version of Flowpaint (format %d). It has been left as "
                      "it is; upgrade Flowpaint to use it."),
                    store->shown_path, format);
        return FALSE;
    }
    if (problem)
        return damaged(store, problem, error);
    if (format < 1 && store->ini->groups->len > 0)
        return damaged(store, _("it has no “format” number under “[flowpaint]”"), error);

    g_autofree char *repeated = find_repeated_name(store->ini);
    if (repeated) {
        problem = g_strdup_printf(_("“%s” appears twice"), repeated);
        return damaged(store, problem, error);
    }
    if (format < 1)
        fp_ini_set(fp_ini_add(store->ini, HEADER_GROUP), "format", G_STRINGIFY(FP_STORE_FORMAT));
    return TRUE;
}

static gboolean load(FpStore *store, GError **error)
{
    GStatBuf status;
    if (g_stat(store->path, &status) != 0)
        return errno == ENOENT || errno == ENOTDIR ? parse(store, "", error)
                                                   : cannot_read(store, g_strerror(errno), error);
    if (!g_file_test(store->path, G_FILE_TEST_IS_REGULAR))
        return cannot_read(store, _("It is not an ordinary file."), error);
    if (status.st_size > FP_MAX_STORE_BYTES) {
        g_autofree char *cause =
            g_strdup_printf(_("It is larger than the limit of %d MiB."), FP_MAX_STORE_BYTES >> 20);
        return cannot_read(store, cause, error);
    }

    g_autofree char *bytes = NULL;
    gsize size;
    g_autoptr(GError) cause = NULL;
    if (!g_file_get_contents(store->path, &bytes, &size, &cause))
        return cannot_read(store, cause->message, error);
    g_autofree char *text = decode(store, bytes, size);
    if (!text)
        return damaged(store, _("it is not text in UTF-8 or UTF-16"), error);
    return parse(store, text, error);
}

FpStore *fp_store_open(const char *file_name, FpStoreMode mode, GError **error)
{
    g_autoptr(FpStore) store = g_new0(FpStore, 1);
    store->line_end = "\n";
    store->path = g_build_filename(g_get_user_config_dir(), "flowpaint", file_name, NULL);
    store->shown_path = g_filename_display_name(store->path);
    store->lock = -1;
    if ((mode == FP_STORE_CHANGE && !lock(store, error)) || !load(store, error))
        return NULL;
    return g_steal_pointer(&store);
}

/* People keep their configuration elsewhere and link to it; the link must survive. */
static char *follow_links(const char *path)
{
#ifndef G_OS_WIN32
    g_autofree char *real = realpath(path, NULL);
    if (real)
        return g_steal_pointer(&real);
#endif
    return g_strdup(path);
}

gboolean fp_store_commit(FpStore *store, GError **error)
{
    g_return_val_if_fail(store->lock >= 0, FALSE);

    /* Renaming over a read-only file would succeed, against its owner's wish. */
    g_autofree char *path = follow_links(store->path);
    GStatBuf status;
    gboolean exists = g_stat(path, &status) == 0;
    if (exists && (!(status.st_mode & 0222) || g_access(path, W_OK) != 0))
        return cannot_write(store, _("It is read-only."), error);

    g_autofree char *text = fp_ini_to_string(store->ini, store->line_end);
    gsize size = strlen(text);
    if (size > FP_MAX_STORE_BYTES) {
        g_autofree char *cause = g_strdup_printf(_("It would grow beyond the limit of %d MiB."),
                                                 FP_MAX_STORE_BYTES >> 20);
        return cannot_write(store, cause, error);
    }
    g_autoptr(GError) cause = NULL;
    return g_file_set_contents_full(path, text, (gssize)size,
                                    G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE,
                                    exists ? (int)(status.st_mode & 0777) : 0666, &cause) ||
           cannot_write(store, cause->message, error);
}

FpIniGroup *fp_store_group(FpStore *store, const char *name)
{
    FpIniGroup *group = fp_ini_find(store->ini, name);
    return group ? group : fp_ini_add(store->ini, name);
}

void fp_store_close(FpStore *store)
{
    if (store->lock >= 0)
        g_close(store->lock, NULL);
    g_clear_pointer(&store->ini, fp_ini_free);
    g_free(store->path);
    g_free(store->shown_path);
    g_free(store);
}
