/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a worker does with one file: read, filter, write. */
#include "job.h"

#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <unistd.h>

#include "draft.h"
#include "files.h"
#include "filter.h"
#include "formats/format.h"
#include "gather.h"

gboolean fp_file_job_prepare(FpFileJob *job, GError **error)
{
    return fp_image_start(error) && (job->maps = fp_maps_read(job->options->maps, error));
}

/* Decoders want to seek. */
static char *keep_standard_input(GError **error)
{
    g_autofree char *path = fp_scratch_path("standard-input", error);
    if (!path)
        return NULL;
    g_autoptr(FILE) copy = g_fopen(path, "wb");
    const gboolean kept = copy ? fp_copy_stream(stdin, copy, error) : fp_fail_with_errno(error);
    return kept ? g_steal_pointer(&path) : NULL;
}

/* An output that only inherits its name is in the format that the name says or, if it says none,
 * in that of the input's content. */
static const char *extension_for(const FpBatchFile *file, const char *input)
{
    const char *inherited = fp_path_extension(file->place);
    if (file->extension)
        return file->extension;
    const FpFormat *own = fp_format_of_file(input);
    return own && !(file->output && fp_format_named(inherited)) ? own->name : inherited;
}

typedef struct {
    const FpFileJob *job;
    guint index, count;
} Pace;

static gboolean on_progress(double fraction, gpointer data)
{
    const Pace *pace = data;
    return pace->job->progress((pace->index + fraction) / pace->count, pace->job->data);
}

static void take_turn(const FpFileJob *job, int command)
{
    /* Without the lock the filters compete, which is only slower. */
    if (job->turn >= 0 && lockf(job->turn, command, 0) != 0)
        g_debug("Cannot lock the turn");
}

static gboolean filter_pages(const FpFileJob *job, FpDocument *document, const FpFormat *format,
                             GError **error)
{
    Pace pace = {job, 0, document->pages->len};
    FpFiltering filtering = {.recipe = job->recipe,
                             .maps = job->maps,
                             .format = *format,
                             .progress = on_progress,
                             .data = &pace};
    gboolean ok = TRUE;

    if (!(format->traits & FP_PAGES) && !fp_document_has_one_profile(document))
        filtering.format.traits &= ~FP_PROFILE;
    take_turn(job, F_LOCK);
    for (; ok && pace.index < pace.count; pace.index++)
        ok = fp_filter_page(document->pages->pdata[pace.index], &filtering, error);
    take_turn(job, F_ULOCK);
    return ok;
}

static gboolean convert_picture(const FpFileJob *job, const FpBatchFile *file, const char *input,
                                const char *draft, GError **error)
{
    g_autoptr(FpDocument) document = fp_document_read(input, error);
    if (!document)
        return FALSE;
    if (job->options->strip)
        fp_document_strip(document);

    FpOutputFile output = {
        .path = draft,
        .extension = extension_for(file, input),
        .quality = job->options->quality,
    };
    if (!fp_document_fit(document, &output, error) ||
        !filter_pages(job, document, output.format, error))
        return FALSE;
    if (!fp_document_write(document, &output, error))
        return (*error)->domain != G_OPTION_ERROR && fp_draft_blame(file, error);

    for (guint i = 0; i < document->notes->len; i++)
        job->notice(document->notes->pdata[i], job->data);
    return TRUE;
}

static void attach_maps(FpRenderer *renderer, const FpRect *extent, gpointer data)
{
    fp_maps_attach(((const Pace *)data)->job->maps, renderer, extent);
}

static void on_notice(const char *text, gpointer data)
{
    const FpFileJob *job = ((const Pace *)data)->job;
    job->notice(text, job->data);
}

static gboolean convert_clip(const FpFileJob *job, const FpBatchFile *file, const char *input,
                             const char *draft, GError **error)
{
    const char *own = fp_path_extension(file->place);
    const FpVideoOptions options = {
        .format = file->extension              ? file->extension
                  : fp_video_keeps_format(own) ? own
                                               : FP_VIDEO_DEFAULT_FORMAT,
        .quality = job->options->quality,
        .steady = job->options->steady,
        .strip = job->options->strip,
        .prepare = attach_maps,
        .progress = on_progress,
        .notice = on_notice,
        .data = &(Pace){job, 0, 1},
    };

    take_turn(job, F_LOCK);
    const gboolean filtered = fp_video_filter(job->recipe, input, draft, &options, error);
    take_turn(job, F_ULOCK);
    return filtered;
}

gboolean fp_file_job_convert(const FpFileJob *job, const FpBatchFile *file, const char *token,
                             GError **error)
{
    g_autofree char *input = file->input ? g_strdup(file->input) : keep_standard_input(error);
    g_autofree char *draft = input ? fp_draft_begin(file, token, error) : NULL;
    const gboolean converted = draft && (fp_is_clip(input) ? convert_clip : convert_picture)(
                                            job, file, input, draft, error);

    return converted && (fp_draft_flush(draft, error) || fp_draft_blame(file, error));
}
