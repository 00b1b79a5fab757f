/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The flowpaint command: reads its arguments and picks the job. */
#include <glib/gi18n-lib.h>
#include <langinfo.h>
#include <locale.h>
#include <stdio.h>
#include <string.h>

#include "common/batch-report.h"
#include "describe.h"
#include "devices.h"
#include "install.h"
#include "run.h"
#include "settings/looks.h"

static struct {
    char *output, *describe;
    FpBatchOptions options;
    gboolean list_looks, list, devices, version;
    GStrv words; /* the recipe, then the files */
} given = {.options.quality = FP_BATCH_DEFAULT_QUALITY, .options.steady = FP_VIDEO_DEFAULT_STEADY};

static const GOptionEntry entries[] = {
    {"list-looks", 0, 0, G_OPTION_ARG_NONE, &given.list_looks,
     N_("List the looks, which work on any photo as they are"), NULL},
    {"output", 'o', 0, G_OPTION_ARG_FILENAME, &given.output,
     N_("The folder to write in or, for one input, the file"), N_("OUTPUT")},
    {"format", 0, 0, G_OPTION_ARG_STRING, &given.options.format,
     N_("Write this format, such as jpg or png, not the input's"), N_("EXTENSION")},
    {"quality", 0, 0, G_OPTION_ARG_INT, &given.options.quality,
     N_("For JPEG, WebP, HEIF, AVIF, JPEG XL and video: 1 to 100 (default 90)"), "N"},
    {"steady", 0, 0, G_OPTION_ARG_INT, &given.options.steady,
     N_("Take the flicker out of video: 0 to 10 (default 5)"), "N"},
    {"strip", 0, 0, G_OPTION_ARG_NONE, &given.options.strip,
     N_("Drop metadata, such as the GPS position; color stays right"), NULL},
    {"recursive", 0, 0, G_OPTION_ARG_NONE, &given.options.recursive,
     N_("Include the folders within folders, and keep their tree"), NULL},
    {"clips", 0, 0, G_OPTION_ARG_NONE, &given.options.clips,
     N_("Include the video clips in folders"), NULL},
    {"skip-existing", 0, 0, G_OPTION_ARG_NONE, &given.options.skip_existing,
     N_("Skip files whose output exists, to resume a run"), NULL},
    {"overwrite-inputs", 0, 0, G_OPTION_ARG_NONE, &given.options.overwrite_inputs,
     N_("Allow a result to replace its own input"), NULL},
    {"detail-map", 0, 0, G_OPTION_ARG_FILENAME, &given.options.maps[FP_MAP_DETAIL],
     N_("Keep detail where this picture is white"), N_("FILE")},
    {"flow-guide", 0, 0, G_OPTION_ARG_FILENAME, &given.options.maps[FP_MAP_FLOW],
     N_("Have the strokes follow this picture's edges"), N_("FILE")},
    {"texture", 0, 0, G_OPTION_ARG_FILENAME, &given.options.maps[FP_MAP_TEXTURE],
     N_("Take the strokes or the paper from this picture"), N_("FILE")},
    {"list", 0, 0, G_OPTION_ARG_NONE, &given.list, N_("List the filters"), NULL},
    {"describe", 0, 0, G_OPTION_ARG_STRING, &given.describe,
     N_("Show the settings of a filter, or of look=NAME"), N_("FILTER")},
    {"devices", 0, 0, G_OPTION_ARG_NONE, &given.devices,
     N_("Check the CPU and any GPU, and time each filter"), NULL},
    {"version", 0, 0, G_OPTION_ARG_NONE, &given.version, N_("Show the version"), NULL},
    {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &given.words, NULL, NULL},
    {0},
};

static void start_locale(void)
{
    (void)setlocale(LC_ALL, "");
    /* Under cron or ssh there may be no locale, and GLib would print file names as "???". */
    if (g_str_equal(nl_langinfo(CODESET), "ANSI_X3.4-1968"))
        (void)setlocale(LC_CTYPE, "C.UTF-8");

    g_autofree char *translations = fp_installed_path(FP_LOCALE_DIR);
    bindtextdomain(GETTEXT_PACKAGE, translations);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
}

static gboolean is_option(const char *word)
{
    if (g_strv_contains((const char *const[]){"-", "--", "-o", "-h", "--help", NULL}, word))
        return TRUE;
    if (!g_str_has_prefix(word, "--"))
        return FALSE;

    g_autofree char *name = g_strndup(word + 2, strcspn(word + 2, "="));
    for (const GOptionEntry *entry = entries; entry->long_name; entry++)
        if (g_str_equal(name, entry->long_name))
            return TRUE;
    return FALSE;
}

/* The shell expands *.jpg to names such as -1.jpg too. One that exists, and is not spelt exactly
 * like an option, is a file. */
static GStrv shield_dashed_files(char **argv)
{
    GStrv words = g_strdupv(argv);

    for (char **word = words + 1; *word; word++) {
        if (**word == '-' && !is_option(*word) && g_file_test(*word, G_FILE_TEST_EXISTS)) {
            g_autofree char *bare = *word;
            *word = g_strconcat("./", bare, NULL);
        }
    }
    return words;
}

static gboolean parse_arguments(char **argv, GError **error)
{
    g_autoptr(GOptionContext) context = g_option_context_new(N_("RECIPE FILE... -o OUTPUT"));
    g_option_context_set_translation_domain(context, GETTEXT_PACKAGE);
    g_option_context_set_summary(
        context, N_("Turns photographs and video into paintings, cartoons and drawings.\n"
                    "The simplest RECIPE is look=NAME; --list-looks shows the names.\n"
                    "A FILE may be a folder, which stands for the pictures in it.\n"
                    "“-” is standard input or output."));
    g_autofree char *description = g_strdup_printf(
        _("Examples:\n"
          "  flowpaint look=%s photo.jpg -o painting.jpg\n"
          "  flowpaint look=%s clip.mp4 -o painted.mp4\n"
          "  flowpaint 'look=%s amount=0.8' holiday/ -o painted/ --recursive\n"
          "  flowpaint 'coherence iterations=3 xdog preset=woodcut' *.jpg -o prints/\n"
          "\n"
          "Exit status: 0 all done, 1 a file failed, 2 bad usage."),
        fp_looks[0].name, fp_looks[0].name, fp_looks[0].name);
    g_option_context_set_description(context, description);
    g_option_context_add_main_entries(context, entries, GETTEXT_PACKAGE);

    g_auto(GStrv) words = shield_dashed_files(argv);
    return g_option_context_parse_strv(context, &words, error);
}

static GStrv read_arguments(void)
{
    GPtrArray *words = g_ptr_array_new();
    g_autofree char *word = NULL;
    size_t size = 0;

    g_ptr_array_add(words, g_strdup(g_get_prgname()));
    while (getdelim(&word, &size, '\0', stdin) > 0)
        g_ptr_array_add(words, g_strdup(word));
    g_ptr_array_add(words, NULL);
    return (GStrv)g_ptr_array_free(words, FALSE);
}

/* Without its quotes, the rest of a recipe would be taken for files, and the others filtered with
 * the wrong settings. */
static gboolean check_recipe_was_quoted(char **files, GError **error)
{
    for (char **file = files; *file; file++) {
        if (g_file_test(*file, G_FILE_TEST_EXISTS) ||
            !(g_regex_match_simple("^[a-z_-]+=[^/]*$", *file, G_REGEX_RAW, 0) ||
              fp_filter_find(*file, NULL)))
            continue;
        g_autofree char *name = g_filename_display_name(*file);
        g_set_error(error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE,
                    _("There is no file “%s”. If it is part of the recipe, put the whole recipe "
                      "in quotes."),
                    name);
        return FALSE;
    }
    return TRUE;
}

static FpExit filter_files(void)
{
    g_autoptr(GError) error = NULL;
    if (!given.words) {
        error =
            g_error_new_literal(G_OPTION_ERROR, G_OPTION_ERROR_FAILED, _("No recipe was given"));
        return fp_exit_with(error, FP_EXIT_USAGE);
    }

    char **files = given.words + 1;
    g_autoptr(FpRecipe) recipe = fp_recipe_parse(given.words[0], &error);
    if (!recipe || !check_recipe_was_quoted(files, &error))
        return fp_exit_with(error, FP_EXIT_USAGE);

    return fp_run_batch(recipe, (const char *const *)files, given.output, &given.options);
}

static FpExit describe(const char *name)
{
    static const char look_prefix[] = "look=";
    g_autoptr(GError) error = NULL;

    if (g_str_has_prefix(name, look_prefix)) {
        const FpLook *look = fp_look_find(name + strlen(look_prefix), &error);
        if (look)
            fp_print_look(look);
    } else {
        const FpFilter *filter = fp_filter_find(name, &error);
        if (filter)
            fp_print_filter(filter);
    }
    return error ? fp_exit_with(error, FP_EXIT_USAGE) : FP_EXIT_DONE;
}

int main(G_GNUC_UNUSED int argc, char **argv)
{
    g_set_prgname("flowpaint");
    fp_install_locate(argv[0]);
    start_locale();

    g_auto(GStrv) piped = g_strcmp0(argv[1], FP_REPORT_FLAG) == 0 ? read_arguments() : NULL;
    if (piped)
        fp_report_to_plug_in();
    g_autoptr(GError) error = NULL;
    if (!parse_arguments(piped ? piped : argv, &error))
        return fp_exit_with(error, FP_EXIT_USAGE);

    if (given.describe)
        return describe(given.describe);
    if (given.devices)
        return fp_print_devices() ? FP_EXIT_DONE : FP_EXIT_FAILED;
    if (given.version)
        g_print("flowpaint %s\n", FP_VERSION);
    else if (given.list_looks)
        fp_print_looks();
    else if (given.list)
        fp_print_filters();
    else
        return filter_files();
    return FP_EXIT_DONE;
}
