/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Decides, before any work is done, which output belongs to which input. */
#include "batch.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

#include "files.h"
#include "formats/format.h"
#include "gather.h"

static void file_free(gpointer data)
{
    FpBatchFile *file = data;
    g_free(file->name);
    g_free(file->input);
    g_free(file->output);
    g_free(file->place);
    g_free(file->extension);
    g_free(file);
}

void fp_batch_free(FpBatch *batch)
{
    g_ptr_array_unref(batch->files);
    g_free(batch);
}

/* Whether the name alone says that `output` is a file. */
static gboolean names_a_file(const char *output, gboolean one_input, gboolean of_clips)
{
    if (g_file_test(output, G_FILE_TEST_IS_DIR) || !*fp_path_extension(output))
        return FALSE;
    return one_input || fp_is_picture_name(output) ||
           (of_clips && fp_video_is_extension(fp_path_extension(output)));
}

/* Where pictures and clips are mixed, a format applies to its own kind. NULL keeps the name. */
static const char *format_in_folder(const FpBatchFile *file, const FpBatchOptions *options)
{
    const gboolean is_clip = fp_is_clip(file->input);
    const char *format = options->format, *own = fp_path_extension(file->place);

    if (format && (!options->clips || fp_video_is_extension(format) == is_clip))
        return format;
    return is_clip && !fp_video_keeps_format(own) ? FP_VIDEO_DEFAULT_FORMAT : NULL;
}

static void send_to_folder(FpBatchFile *file, const char *folder, const FpBatchOptions *options)
{
    const char *format = format_in_folder(file, options);
    g_autofree char *stem = g_strdup(file->place);
    if (format && *fp_path_extension(stem))
        *strrchr(stem, '.') = '\0';
    g_autofree char *place = g_strconcat(stem, format ? "." : NULL, format, NULL);

    file->output = g_build_filename(folder, place, NULL);
    file->extension = g_strdup(format);
}

static gboolean same_format(const char *path, const char *format)
{
    const FpFormat *known = fp_format_named(format);
    g_autofree char *lower = g_ascii_strdown(path, -1);
    g_autofree char *ending = g_ascii_strdown(format, -1);
    return known ? known == fp_format_named(fp_path_extension(path))
                 : g_str_has_suffix(lower, ending);
}

static gboolean check_options(const FpBatchOptions *options, GError **error)
{
    static const char allowed[] = G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS ".";
    const char *format = options->format;

    if (format && (!g_ascii_isalnum(*format) || format[strspn(format, allowed)]))
        return fp_refuse(error, _("The format must be an extension such as jpg or png, not “%s”"),
                         format);
    if (options->quality < 1 || options->quality > 100)
        return fp_refuse(error, _("The quality must be 1 to 100, not %d"), options->quality);
    if (options->steady < 0 || options->steady > FP_VIDEO_MAX_STEADY)
        return fp_refuse(error, _("The option steady must be 0 to %d, not %d"), FP_VIDEO_MAX_STEADY,
                         options->steady);
    for (int map = 0; map < FP_BATCH_N_MAPS; map++) {
        if (options->maps[map] && g_access(options->maps[map], R_OK) != 0) {
            const char *reason = g_strerror(errno);
            g_autofree char *name = g_filename_display_name(options->maps[map]);
            return fp_refuse(error, _("Cannot read the map “%s”: %s"), name, reason);
        }
    }
    return TRUE;
}

/* A file that is named twice is done once. */
static gboolean check_shared_outputs(FpBatch *batch, GError **error)
{
    g_autoptr(GHashTable) by_output = g_hash_table_new(g_str_hash, g_str_equal);

    for (guint i = 0; i < batch->files->len;) {
        FpBatchFile *file = batch->files->pdata[i];
        const FpBatchFile *other = g_hash_table_lookup(by_output, file->output);
        if (!other) {
            g_hash_table_insert(by_output, file->output, file);
            i++;
        } else if (g_strcmp0(other->input, file->input) == 0) {
            g_ptr_array_remove_index(batch->files, i);
        } else {
            g_autofree char *output = g_filename_display_name(file->output);
            return fp_refuse(error, _("“%s” and “%s” would both be written to “%s”"), other->name,
                             file->name, output);
        }
    }
    return TRUE;
}

/* Even when asked, a file may replace only itself: any other input would be lost. */
static gboolean check_inputs_survive(const FpBatch *batch, gboolean overwrite, GError **error)
{
    g_autoptr(GHashTable) inputs = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

    for (guint i = 0; i < batch->files->len; i++) {
        FpBatchFile *file = batch->files->pdata[i];
        char *identity = fp_path_identity(file->input);
        if (identity)
            g_hash_table_insert(inputs, identity, file);
    }
    for (guint i = 0; i < batch->files->len; i++) {
        const FpBatchFile *file = batch->files->pdata[i];
        g_autofree char *identity = fp_path_identity(file->output);
        const FpBatchFile *victim = identity ? g_hash_table_lookup(inputs, identity) : NULL;
        if (!victim)
            continue;
        g_autofree char *own_identity = fp_path_identity(file->input);
        if (g_strcmp0(identity, own_identity) != 0)
            return fp_refuse(error, _("The result of “%s” would overwrite the input “%s”"),
                             file->name, victim->name);
        if (!overwrite)
            return fp_refuse(error,
                             _("“%s” would be overwritten; choose another output, or allow it with "
                               "the option overwrite-inputs"),
                             file->name);
    }
    return TRUE;
}

static gboolean check_maps_survive(const FpBatch *batch, GError **error)
{
    for (int map = 0; map < FP_BATCH_N_MAPS; map++) {
        g_autofree char *identity = fp_path_identity(batch->options.maps[map]);
        for (guint i = 0; identity && i < batch->files->len; i++) {
            const FpBatchFile *file = batch->files->pdata[i];
            g_autofree char *replaced = fp_path_identity(file->output);
            if (g_strcmp0(identity, replaced) == 0)
                return fp_refuse(error, _("The result of “%s” would overwrite a map"), file->name);
        }
    }
    return TRUE;
}

static gboolean prepare_folder(const char *folder, gboolean create, GError **error)
{
    /* With the dot, a plain file in the folder's place fails as "Not a directory". */
    g_autofree char *inside = g_build_filename(folder, ".", NULL);
    if ((!create || g_mkdir(folder, 0777) == 0 || errno == EEXIST) && g_access(inside, W_OK) == 0)
        return TRUE;

    const int code = errno;
    g_autofree char *name = g_filename_display_name(folder);
    g_set_error(error, G_FILE_ERROR, g_file_error_from_errno(code),
                _("Cannot write in the folder “%s”: %s"), name, g_strerror(code));
    return FALSE;
}

static void drop_existing(FpBatch *batch)
{
    for (guint i = batch->files->len; i-- > 0;) {
        const FpBatchFile *file = batch->files->pdata[i];
        if (file->output && g_file_test(file->output, G_FILE_TEST_IS_REGULAR))
            g_ptr_array_remove_index(batch->files, i);
    }
}

static gboolean check_request(const char *const *inputs, const char *output, GError **error)
{
    if (!inputs[0])
        return fp_refuse(error, _("No input file was given"));
    if (!output || !*output)
        return fp_refuse(error, _("No output was given"));

    const gboolean from_stream = g_strv_contains(inputs, FP_BATCH_STREAM);
    const gboolean to_stream = g_str_equal(output, FP_BATCH_STREAM);
    if (from_stream && (inputs[1] || !(to_stream || names_a_file(output, TRUE, FALSE))))
        return fp_refuse(error, _("Standard input must be the only input, and needs a file or “-” "
                                  "as the output"));
    if ((from_stream && isatty(STDIN_FILENO)) || (to_stream && isatty(STDOUT_FILENO)))
        return fp_refuse(error, _("“-” stands for a pipe or a file, not for the terminal"));
    return TRUE;
}

static gboolean plan(FpBatch *batch, const char *const *inputs, const char *output, GError **error)
{
    const char *format = batch->options.format;
    const gboolean one_input = !inputs[1] && (g_str_equal(inputs[0], FP_BATCH_STREAM) ||
                                              !g_file_test(inputs[0], G_FILE_TEST_IS_DIR));
    const gboolean to_stream = g_str_equal(output, FP_BATCH_STREAM);
    const gboolean of_clips = batch->options.clips || fp_is_clip(inputs[0]);
    const gboolean to_file = !to_stream && names_a_file(output, one_input, of_clips);
    g_autofree char *name = g_filename_display_name(output);
    if ((to_file || to_stream) && !one_input)
        return fp_refuse(error, _("Several inputs need a folder as the output, not “%s”"), name);
    if (to_file && format && !same_format(output, format))
        return fp_refuse(error, _("“%s” is not a name for the format %s"), name, format);

    for (const char *const *input = inputs; *input; input++)
        if (!fp_gather(batch, *input, output, error))
            return FALSE;

    FpBatchFile *first = batch->files->pdata[0];
    if (to_stream) {
        first->extension = g_strdup(format);
        return TRUE;
    }
    g_autofree char *target = fp_absolute_path(output);
    if (to_file) {
        first->output = g_strdup(target);
        first->extension = g_strdup(fp_path_extension(target));
    }
    for (guint i = 0; !to_file && i < batch->files->len; i++)
        send_to_folder(batch->files->pdata[i], target, &batch->options);

    g_autofree char *folder = to_file ? g_path_get_dirname(output) : g_strdup(output);
    return check_shared_outputs(batch, error) &&
           check_inputs_survive(batch, batch->options.overwrite_inputs, error) &&
           check_maps_survive(batch, error) && prepare_folder(folder, !to_file, error);
}

FpBatch *fp_batch_new(const char *const *inputs, const char *output, const FpBatchOptions *options,
                      const FpBatchListener *listener, GError **error)
{
    g_autoptr(FpBatch) batch = g_new(FpBatch, 1);
    *batch = (FpBatch){.files = g_ptr_array_new_with_free_func(file_free),
                       .options = *options,
                       .listener = *listener};

    if (!check_options(options, error) || !check_request(inputs, output, error) ||
        !plan(batch, inputs, output, error))
        return NULL;
    if (options->skip_existing)
        drop_existing(batch);
    return g_steal_pointer(&batch);
}
