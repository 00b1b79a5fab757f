/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The formats that only GIMP knows. It runs gimp.scm in the scratch folder, once to read and once
 * to write, and the pixels pass as TIFF. The script is given no text of the user's.
 *
 * GIMP 3.0 takes a PSD's numbers for sRGB whatever its profile says, in both directions. So it
 * never meets one with a profile: that is taken out before it reads, and put in after it writes. */
#include <gio/gio.h>
#include <glib/gstdio.h>
#include <unistd.h>

#include "codecs.h"
#include "psd.h"

#define SCRIPT "/org/flowpaint/batch/gimp.scm"
#define MARK "flowpaint-mark"

/* In place of the user's preferences. */
#define GIMPRC                                                                                     \
    "(swap-path \"${FLOWPAINT_SCRATCH}\") (temp-path \"${FLOWPAINT_SCRATCH}\") (module-path \"\")" \
    "(export-color-profile yes) (export-metadata-exif yes) (export-metadata-xmp yes)"              \
    "(export-metadata-iptc yes) (thumbnail-size none) (save-document-history no)"

static char *find_gimp(void)
{
    static const char *const names[] = {
        "gimp-console", "gimp", "gimp-console-3.0", "gimp-3.0", "gimp-console-2.10", "gimp-2.10"};
    char *path = NULL;

    for (gsize i = 0; !path && i < G_N_ELEMENTS(names); i++)
        path = g_find_program_in_path(names[i]);
    return path;
}

gboolean fp_gimp_is_installed(void)
{
    g_autofree char *path = find_gimp();
    return path != NULL;
}

/* No bytes leave no such file. */
static gboolean put_file(const char *name, FpSpan bytes, GError **error)
{
    g_autofree char *path = fp_scratch_path(name, error);

    if (!path)
        return FALSE;
    g_unlink(path);
    return !bytes.size ||
           g_file_set_contents_full(path, (const char *)bytes.data, (gssize)bytes.size,
                                    G_FILE_SET_CONTENTS_NONE, 0600, error);
}

static gboolean put_text(const char *name, const char *text, GError **error)
{
    return put_file(name, (FpSpan){.data = (const guint8 *)text, .size = strlen(text)}, error);
}

/* NULL if the script left no such file. */
static char *take_text(const char *name)
{
    g_autofree char *path = fp_scratch_path(name, NULL);
    g_autofree char *text = NULL;
    if (!path || !g_file_get_contents(path, &text, NULL, NULL))
        return NULL;
    g_unlink(path);
    return g_strstrip(g_utf8_make_valid(text, -1));
}

/* GIMP goes by the extension, and for a compressed file by the one before. */
static char *plain_name(const char *stem, const char *path, const char *extension)
{
    const FpFormat *format = fp_format_named(extension);
    g_autofree char *outer =
        g_strndup(path, strlen(path) - MIN(strlen(path), strlen(extension) + 1));
    const char *inner = format && g_str_equal(format->name, "gz") ? fp_path_extension(outer) : "";
    char *name = g_strconcat(stem, *inner ? "." : "", inner, ".", extension, NULL);
    return g_strcanon(name, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS ".", '_');
}

static GBytes *map_file(const char *path, GError **error)
{
    g_autoptr(GMappedFile) file = g_mapped_file_new(path, FALSE, error);
    return file ? g_mapped_file_get_bytes(file) : NULL;
}

static gboolean put_input(const char *input, const char *name, GError **error)
{
    g_autoptr(GBytes) bytes = map_file(input, NULL);
    g_autoptr(GBytes) profile = fp_psd_get_profile(fp_span(bytes));
    g_autofree char *path =
        put_file("own.icc", fp_span(profile), error) ? fp_input_link(input, name, error) : NULL;
    if (!path || !profile)
        return path != NULL;

    /* A copy takes the link's place. */
    g_unlink(path);
    g_autoptr(FILE) copy = g_fopen(path, "wbx");
    return copy ? fp_psd_copy(fp_span(bytes), NULL, copy, error) : fp_fail_with_errno(error);
}

/* Puts the input into the scratch folder. It may be NULL. */
static gboolean lay_out(const char *input, const char *output_name, GError **error)
{
    const FpFormat *format = input ? fp_format_of_file(input) : NULL;
    const gboolean goes_by_name = !format || format->read == fp_read_tiff;
    g_autofree char *name =
        input ? plain_name("input", input, goes_by_name ? fp_path_extension(input) : format->name)
              : g_strdup("input");
    g_autofree char *folder = fp_scratch_path(NULL, error);
    g_autofree char *uri = folder ? g_filename_to_uri(folder, NULL, error) : NULL;
    if (!uri || (input && !put_input(input, name, error)))
        return FALSE;
    g_autofree char *names = g_strdup_printf("%s\n%s\n%s\n", name, output_name, uri);
    return put_text("names", names, error) && put_text("gimprc", GIMPRC, error);
}

/* Returns what GIMP printed, if the script's procedure `task` came to its end. */
static char *run(const char *task, GError **error)
{
    g_autofree char *program = find_gimp();
    g_autofree char *folder = fp_scratch_path(NULL, NULL);
    g_autofree char *gimprc = fp_scratch_path("gimprc", NULL);
    g_autoptr(GBytes) source = g_resources_lookup_data(SCRIPT, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
    g_autofree char *script =
        g_strdup_printf("%s(attempt (lambda () %s))", (const char *)fp_span(source).data, task);

    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_MERGE);
    g_subprocess_launcher_set_cwd(launcher, folder);
    g_subprocess_launcher_setenv(launcher, "FLOWPAINT_SCRATCH", folder, TRUE);
    /* Every loader and saver is a new process, which would spend most of its time on this. */
    g_subprocess_launcher_setenv(launcher, "BABL_INHIBIT_CACHE", "1", TRUE);
    g_autoptr(GSubprocess) gimp = g_subprocess_launcher_spawn(
        launcher, error, program, "-i", "--no-data", "--no-fonts", "--stack-trace-mode=never",
        "--gimprc", gimprc, "--batch-interpreter=plug-in-script-fu-eval", "-b", script, "-b",
        "(gimp-quit TRUE)", NULL);
    g_autoptr(GBytes) printed = NULL;
    if (!gimp || !g_subprocess_communicate(gimp, NULL, NULL, &printed, NULL, error))
        return NULL;

    g_autofree char *done = take_text("done");
    g_autofree char *reason = take_text("error");
    if (done)
        return g_utf8_make_valid(fp_span(printed).size ? (const char *)fp_span(printed).data : "",
                                 (gssize)fp_span(printed).size);
    fp_fail(error, "%s",
            reason ? g_strdelimit(reason, "\n", ' ') : _("GIMP crashed or was killed"));
    return NULL;
}

/* The lines between those of the two marks, as one. Those that start with a bracket or with a
 * function's name are for programmers. */
static char *between_marks(const char *printed)
{
    g_auto(GStrv) lines = g_strsplit(printed, "\n", -1);
    GString *said = g_string_new(NULL);
    int marks = 0;

    for (char **line = lines; *line; line++) {
        if (strstr(*line, MARK))
            marks++;
        else if (marks == 1 && **line && **line != '(' && !g_str_has_prefix(*line, "gimp_"))
            g_string_append_printf(said, "%s%s", said->len ? " " : "", *line);
    }
    return g_string_free(said, FALSE);
}

gboolean fp_read_with_gimp(FpDocument *document, const FpInputFile *input, GError **error)
{
    if (input->is_from_gimp || !fp_gimp_is_installed())
        return fp_fail(error,
                       _("Flowpaint cannot read the file without GIMP 2.10 or 3, and there is "
                         "no gimp on the PATH"));

    g_autofree char *task = g_strdup_printf("(read-input %.0f.0)", FP_MAX_PAGE_PIXELS);
    g_autofree char *printed = lay_out(input->path, "", error) ? run(task, error) : NULL;
    if (!printed) {
        g_prefix_error(error, "%s", _("GIMP cannot read the file: "));
        return FALSE;
    }

    /* Of a damaged XCF, GIMP loads what it can and only warns. */
    g_autofree char *said = between_marks(printed);
    if (*said && input->format && input->format->traits & FP_LAYERS &&
        !g_str_equal(input->format->name, "psd"))
        return fp_fail_as_damaged(error, said);
    if (*said)
        fp_document_note(document, "%s", said);
    /* GIMP mixes such inks in linear light. */
    if (fp_psd_is_cmyk_without_profile(input->bytes))
        fp_document_note(document, _("It is CMYK without a color profile, which GIMP reads too "
                                     "light; save it as TIFF first"));

    g_autofree char *size = take_text("size");
    g_autofree char *tiff = fp_scratch_path("read.tif", NULL);
    char *rest = NULL;
    const double width = g_ascii_strtod(size + 1, &rest), height = g_ascii_strtod(rest, NULL);
    document->original = g_strdup(input->path);
    return fp_document_admit(&(FpDocument){0}, width, height, 1, error) &&
           fp_read_file(document, tiff, TRUE, error);
}

static gboolean hand_over(FpDocument *document, GError **error)
{
    /* GIMP's versions disagree about floats without a profile. */
    for (guint i = 0; i < document->pages->len; i++) {
        FpPage *page = fp_document_page(document, i);
        if (!page->color.profile && vips_band_format_isfloat(page->raster->format))
            page->color.profile = fp_color_srgb_profile(page->raster->bands < 3);
    }
    g_autofree char *path = fp_scratch_path("result.tif", error);
    return path && fp_write_tiff(document, &(FpOutputFile){.path = path}, error);
}

static const char *task_for(const FpDocument *document, FpTraits traits)
{
    if (traits & FP_LAYERS && document->original)
        return document->is_stripped ? "(write-over-bare-layers)" : "(write-over-layers)";
    return traits & FP_ONLY_BILEVEL ? "(write-bilevel)" : "(write-result)";
}

/* The one to put into the output after GIMP has written it, or NULL. */
static GBytes *profile_for_psd(const FpDocument *document, const FpOutputFile *output)
{
    const FpPage *page = fp_document_page(document, 0);

    return g_str_equal(output->format->name, "psd") && page->raster->bands >= 3 &&
                   !vips_band_format_isfloat(page->raster->format) &&
                   page->color.curve == FP_ENCODING_NONE
               ? page->color.profile
               : NULL;
}

gboolean fp_write_with_gimp(FpDocument *document, FpOutputFile *output, GError **error)
{
    if (!fp_gimp_is_installed())
        return fp_refuse(error,
                         _("Flowpaint cannot write the format “%s” without GIMP 2.10 or 3, and "
                           "there is no gimp on the PATH"),
                         output->extension);

    g_autofree char *name = plain_name("output", output->path, output->extension);
    GBytes *profile = profile_for_psd(document, output);
    g_autoptr(GBytes) srgb = profile ? fp_color_srgb_profile(FALSE) : NULL;
    if (!hand_over(document, error) || !lay_out(document->original, name, error) ||
        !put_file("stand-in.icc", fp_span(srgb), error))
        return FALSE;
    g_autoptr(GError) failure = NULL;
    g_autofree char *printed = run(task_for(document, output->format->traits), &failure);
    const gboolean is_listed = *output->format->name != '\0';
    if (!printed)
        return (is_listed ? fp_fail : fp_refuse)(error, _("GIMP cannot write the format “%s”: %s"),
                                                 output->extension, failure->message);

    g_autofree char *path = fp_scratch_path(name, NULL);
    if (profile) {
        g_autoptr(GBytes) psd = map_file(path, error);
        return psd && fp_psd_copy(fp_span(psd), profile, output->stream, error);
    }
    g_autoptr(FILE) saved = g_fopen(path, "rb");
    return saved ? fp_copy_stream(saved, output->stream, error) : fp_fail_with_errno(error);
}
