/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds the files that the inputs stand for. */
#include "gather.h"

#include <gio/gio.h>
#include <glib/gi18n-lib.h>
#include <stdlib.h>
#include <string.h>

#include "files.h"
#include "formats/format.h"

typedef struct {
    FpBatch *batch;
    const char *root;
    char *output;     /* its real path with a slash; NULL if the root itself is in it */
    GHashTable *seen; /* the identities of folders */
    GQueue links;     /* the places of links to folders, which wait for the real ones */
} Walk;

char *fp_absolute_path(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *base = g_str_has_suffix(path, "/") ? g_strdup(".") : g_path_get_basename(path);
    g_autofree char *resolved = realpath(folder, NULL);
    return g_canonicalize_filename(resolved ? base : path, resolved);
}

gboolean fp_is_picture_name(const char *name)
{
    const FpFormat *format = fp_format_named(fp_path_extension(name));
    if (format)
        return !(format->traits & FP_NO_PICTURE);

    g_autofree char *type = g_content_type_guess(name, NULL, 0, NULL);
    g_autofree char *mime = g_content_type_get_mime_type(type);
    return mime && g_str_has_prefix(mime, "image/");
}

/* A ruin with a picture's name counts, so that it is reported as a failure. */
static gboolean is_picture(const char *path)
{
    if (fp_is_picture_name(path))
        return TRUE;
    const FpFormat *format = fp_format_of_file(path);
    return format && !(format->traits & FP_NO_PICTURE);
}

gboolean fp_is_clip(const char *path)
{
    return !fp_format_of_file(path) &&
           (fp_video_is_extension(fp_path_extension(path)) || fp_video_is_clip(path));
}

/* Sound recordings and a camera's previews come in the same containers, under other extensions. */
static gboolean is_clip_in_folder(const char *path)
{
    const char *extension = fp_path_extension(path);
    return *extension ? fp_video_is_extension(extension) : fp_is_clip(path);
}

static void add_file(FpBatch *batch, const char *path, const char *place)
{
    FpBatchFile *file = g_new0(FpBatchFile, 1);
    file->name = path ? g_filename_display_name(path) : g_strdup(_("standard input"));
    file->input = path ? fp_absolute_path(path) : NULL;
    file->place = g_strdup(place);
    g_ptr_array_add(batch->files, file);
}

static void tell(const Walk *walk, const char *path, const char *text, gboolean is_failure)
{
    const FpBatchListener *listener = &walk->batch->listener;
    g_autofree char *name = g_filename_display_name(path);
    (is_failure ? listener->failure : listener->notice)(name, text, listener->data);
    walk->batch->n_failed += is_failure;
}

static char *real_path_with_slash(const char *path)
{
    g_autofree char *real = realpath(path, NULL);
    return real ? g_strconcat(real, "/", NULL) : NULL;
}

static gboolean is_under(const char *path, const char *real_folder)
{
    g_autofree char *real = real_folder ? real_path_with_slash(path) : NULL;
    return real && g_str_has_prefix(real, real_folder);
}

static void add_subfolder(Walk *walk, const char *place);

static void add_entry(Walk *walk, const char *place)
{
    g_autofree char *path = g_build_filename(walk->root, place, NULL);
    const gboolean recursive = walk->batch->options.recursive;

    if (!g_file_test(path, G_FILE_TEST_IS_DIR)) {
        if (recursive && is_under(path, walk->output))
            tell(walk, path, _("Skipped: it is a link to a result"), FALSE);
        else if (is_picture(path) || (walk->batch->options.clips && is_clip_in_folder(path)))
            add_file(walk->batch, path, place);
        else if (is_clip_in_folder(path))
            tell(walk, path, _("Skipped: clips in folders need the option clips"), FALSE);
        else
            tell(walk, path, _("Skipped: it is not a picture"), FALSE);
    } else if (is_under(path, walk->output)) {
        return;
    } else if (!recursive) {
        tell(walk, path, _("Skipped: folders within folders need the option recursive"), FALSE);
    } else if (g_file_test(path, G_FILE_TEST_IS_SYMLINK)) {
        g_queue_push_tail(&walk->links, g_strdup(place));
    } else {
        add_subfolder(walk, place);
    }
}

static gboolean add_folder(Walk *walk, const char *place, GError **error)
{
    g_autofree char *path = g_build_filename(walk->root, place, NULL);
    g_autoptr(GDir) dir = g_dir_open(path, 0, error);
    if (!dir)
        return FALSE;
    char *identity = fp_path_identity(path);
    if (identity && !g_hash_table_add(walk->seen, identity)) {
        tell(walk, path, _("Skipped: it leads to a folder that is already included"), FALSE);
        return TRUE;
    }

    GList *places = NULL;
    for (const char *name; (name = g_dir_read_name(dir));)
        if (name[0] != '.')
            places = g_list_prepend(places, g_build_filename(place, name, NULL));
    g_clear_pointer(&dir, g_dir_close);

    places = g_list_sort(places, (GCompareFunc)strcmp);
    for (GList *entry = places; entry; entry = entry->next)
        add_entry(walk, entry->data);
    g_list_free_full(places, g_free);
    return TRUE;
}

static void add_subfolder(Walk *walk, const char *place)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *path = g_build_filename(walk->root, place, NULL);
    if (!add_folder(walk, place, &error))
        tell(walk, path, error->message, TRUE);
}

static gboolean add_tree(FpBatch *batch, const char *root, const char *output, GError **error)
{
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autofree char *real_output = real_path_with_slash(output);
    Walk walk = {batch, root, is_under(root, real_output) ? NULL : real_output, seen, G_QUEUE_INIT};

    if (!add_folder(&walk, "", error))
        return FALSE;
    char *identity = fp_path_identity(output);
    if (identity)
        g_hash_table_add(seen, identity);
    for (char *place; (place = g_queue_pop_head(&walk.links)); g_free(place))
        add_subfolder(&walk, place);
    return TRUE;
}

gboolean fp_gather(FpBatch *batch, const char *input, const char *output, GError **error)
{
    const gboolean is_stream = g_str_equal(input, FP_BATCH_STREAM);
    if (is_stream || !g_file_test(input, G_FILE_TEST_IS_DIR)) {
        g_autofree char *base = g_path_get_basename(input);
        add_file(batch, is_stream ? NULL : input, base);
        return TRUE;
    }

    const guint before = batch->files->len;
    g_autofree char *name = g_filename_display_name(input);
    return add_tree(batch, input, output, error) &&
           (batch->files->len > before || fp_fail(error, _("There are no pictures in “%s”"), name));
}
