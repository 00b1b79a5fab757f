/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The procedure that filters files, by running the command. */
#include "batch.h"

#include <glib/gi18n-lib.h>
#include <libgimp/gimp.h>
#include <stdlib.h>

#include "arguments.h"
#include "common/batch-report.h"
#include "session.h"
#include "video/video.h"

/* Each is a flag of the command. */
static const FpParam option_params[] = {
    {.name = "quality", .type = FP_PARAM_INT, .min = 1, .max = 100},
    {.name = "skip-existing", .type = FP_PARAM_BOOL},
    {.name = "overwrite-inputs", .type = FP_PARAM_BOOL},
    {.name = "recursive", .type = FP_PARAM_BOOL},
    {.name = "clips", .type = FP_PARAM_BOOL},
    {.name = "steady", .type = FP_PARAM_INT, .min = 0, .max = FP_VIDEO_MAX_STEADY},
    {.name = "strip", .type = FP_PARAM_BOOL},
};
static const char *const text_options[] = {"format", "detail-map", "flow-guide", "texture"};

enum { N_NUMBERS = G_N_ELEMENTS(option_params), N_TEXTS = G_N_ELEMENTS(text_options), UNSET = -1 };

typedef struct {
    GString *notices, *failures;
    FpReport end;
    double n_written;
    char *reason; /* NULL until the last report */
} Outcome;

G_GNUC_PRINTF(2, 3) static void add_argument(GString *arguments, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    g_string_append_vprintf(arguments, format, values);
    va_end(values);
    g_string_append_c(arguments, '\0');
}

/* Here "-" is a name like any other. */
static void add_path(GString *arguments, const char *flag, const char *path)
{
    add_argument(arguments, "%s%s%s", flag, *path == '-' ? "./" : "", path);
}

static gboolean add_options(GString *arguments, const char *string, GError **error)
{
    int numbers[N_NUMBERS];
    char *texts[N_TEXTS] = {NULL};
    FpOption options[N_NUMBERS + N_TEXTS];

    for (int i = 0; i < N_NUMBERS; i++) {
        numbers[i] = UNSET;
        options[i] = (FpOption){.param = option_params[i], .number = &numbers[i]};
    }
    for (int i = 0; i < N_TEXTS; i++)
        options[N_NUMBERS + i] = (FpOption){.param = {.name = text_options[i]}, .text = &texts[i]};
    const gboolean understood =
        fp_argument_read_options(string, options, G_N_ELEMENTS(options), error);

    for (int i = 0; i < N_NUMBERS; i++) {
        if (option_params[i].type != FP_PARAM_BOOL && numbers[i] != UNSET)
            add_argument(arguments, "--%s=%d", option_params[i].name, numbers[i]);
        else if (numbers[i] == TRUE)
            add_argument(arguments, "--%s", option_params[i].name);
    }
    for (int i = 0; i < N_TEXTS; i++) {
        if (texts[i])
            add_argument(arguments, "--%s=%s", text_options[i], texts[i]);
        g_free(texts[i]);
    }
    return understood;
}

/* An archive has it beside the plug-in. */
static char *find_command(void)
{
    static const char *const places[] = {"flowpaint-command", FP_COMMAND_FROM_PLUG_IN};
#ifdef G_OS_UNIX
    g_autofree char *real = realpath(gimp_get_progname(), NULL);
#else
    const char *real = NULL;
#endif
    g_autofree char *folder = g_path_get_dirname(real ? real : gimp_get_progname());

    for (gsize i = 0; i < G_N_ELEMENTS(places); i++) {
        g_autofree char *path = g_build_filename(folder, places[i], NULL);
        if (g_file_test(path, G_FILE_TEST_IS_EXECUTABLE))
            return g_steal_pointer(&path);
    }
    return g_find_program_in_path("flowpaint");
}

static GSubprocess *start_command(GError **error)
{
    g_autofree char *command = find_command();
    if (!command) {
        g_set_error_literal(
            error, FP_ERROR, FP_ERROR_INPUT,
            _("This procedure needs the flowpaint command, which is not installed"));
        return NULL;
    }

    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE);
    g_autofree char *threads = g_strdup_printf("%d", fp_session_threads());
    g_subprocess_launcher_setenv(launcher, "OMP_NUM_THREADS", threads, TRUE);
    /* It may start a GIMP, which wants none of the plug-in's short cuts. */
    g_subprocess_launcher_unsetenv(launcher, "GEGL_PATH");
    g_subprocess_launcher_unsetenv(launcher, "BABL_PATH_LENGTH");
    return g_subprocess_launcher_spawn(launcher, error, command, FP_REPORT_FLAG, NULL);
}

static void take_report(Outcome *outcome, GVariant *report)
{
    int kind = 0;
    double number = 0;
    g_autofree char *text = NULL;
    g_variant_get(report, FP_REPORT_TYPE, &kind, &number, &text);

    if (kind == FP_REPORT_PROGRESS) {
        gimp_progress_update(number);
    } else if (kind == FP_REPORT_NOTICE || kind == FP_REPORT_FAILURE) {
        g_string_append_printf(kind == FP_REPORT_NOTICE ? outcome->notices : outcome->failures,
                               "\n%s", text);
    } else {
        outcome->end = kind;
        outcome->n_written = number;
        g_free(outcome->reason);
        outcome->reason = g_steal_pointer(&text);
    }
}

static void follow(GSubprocess *command, const GString *arguments, Outcome *outcome)
{
    GOutputStream *input = g_subprocess_get_stdin_pipe(command);
    g_output_stream_write_all(input, arguments->str, arguments->len, NULL, NULL, NULL);
    g_output_stream_close(input, NULL, NULL);

    g_autoptr(GDataInputStream) lines =
        g_data_input_stream_new(g_subprocess_get_stdout_pipe(command));
    gimp_progress_init(_("Filtering files"));
    for (char *line; (line = g_data_input_stream_read_line(lines, NULL, NULL, NULL));
         g_free(line)) {
        g_autoptr(GVariant) report =
            g_variant_parse(G_VARIANT_TYPE(FP_REPORT_TYPE), line, NULL, NULL, NULL);
        if (report)
            take_report(outcome, report);
    }
    gimp_progress_end();
}

static gboolean judge(const Outcome *outcome, GError **error)
{
    if (!outcome->reason)
        g_set_error_literal(
            error, FP_ERROR, FP_ERROR_INPUT,
            _("The flowpaint command, which does this procedure's work, did not run "
              "to its end. It needs libvips; try “flowpaint --version” in a terminal."));
    else if (outcome->end != FP_REPORT_END)
        g_set_error_literal(error, FP_ERROR,
                            outcome->end == FP_REPORT_BAD_USAGE ? FP_ERROR_RECIPE : FP_ERROR_INPUT,
                            outcome->reason);
    else if (outcome->failures->len)
        g_set_error(error, FP_ERROR, FP_ERROR_INPUT, "%s%s", _("These files failed:"),
                    outcome->failures->str);
    else
        return TRUE;
    return FALSE;
}

gboolean fp_gimp_batch(const char *text, const char *const *files, const char *output,
                       const char *options, int *n_written, GError **error)
{
    g_autoptr(FpRecipe) recipe = fp_recipe_parse(text, error);
    g_autoptr(GString) arguments = g_string_new(NULL);
    if (!recipe || !add_options(arguments, options, error))
        return FALSE;

    g_autofree char *spelt_out = fp_recipe_to_string(recipe);
    add_path(arguments, "--output=", fp_argument_text(output));
    add_argument(arguments, "%s", spelt_out);
    for (const char *const *file = files; file && *file; file++)
        add_path(arguments, "", *file);
    g_autoptr(GSubprocess) command = start_command(error);
    if (!command)
        return FALSE;

    g_autoptr(GString) notices = g_string_new(NULL);
    g_autoptr(GString) failures = g_string_new(NULL);
    Outcome outcome = {notices, failures};
    follow(command, arguments, &outcome);
    if (notices->len)
        gimp_message(notices->str + 1);

    const gboolean done = judge(&outcome, error);
    *n_written = (int)outcome.n_written;
    g_free(outcome.reason);
    return done;
}
