/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The procedure that filters files. */
#include "batch.h"

#include <glib/gi18n-lib.h>

#include "arguments.h"
#include "batch-convert.h"
#include "batch-serve.h"
#include "common/batch-channel.h"
#include "common/batch.h"
#include "procedures.h"

static FpBatch *read_batch(const char *const *files, const char *output, const char *text,
                           int *quality, GError **error)
{
    FpBatchOptions options = {.quality = FP_BATCH_DEFAULT_QUALITY};
    g_autofree char *format = NULL;
    const FpOption known[] = {
        {{.name = "format"}, .text = &format},
        {{.name = "quality", .type = FP_PARAM_INT, .min = 1, .max = 100},
         .number = &options.quality},
        {{.name = "skip-existing", .type = FP_PARAM_BOOL}, .number = &options.skip_existing},
        {{.name = "overwrite-inputs", .type = FP_PARAM_BOOL}, .number = &options.overwrite_inputs},
    };

    if (!fp_argument_read_options(text, known, G_N_ELEMENTS(known), error))
        return NULL;
    options.format = format;
    *quality = options.quality;

    g_autoptr(GError) refusal = NULL;
    FpBatch *batch =
        fp_batch_new(files, (int)g_strv_length((char **)files), output, &options, &refusal);
    if (!batch)
        g_set_error_literal(error, FP_ERROR,
                            refusal->domain == G_OPTION_ERROR ? FP_ERROR_RECIPE : FP_ERROR_INPUT,
                            refusal->message);
    return batch;
}

static gboolean process_all(FpBatch *batch, FpConversion *conversion, GError **error)
{
    g_autoptr(GString) failures = g_string_new(NULL);

    for (guint i = 0; i < batch->files->len; i++) {
        const FpBatchFile *file = batch->files->pdata[i];
        g_autoptr(GError) failure = NULL;
        if (fp_batch_process(batch, file, fp_convert, conversion, &failure))
            continue;
        if (g_error_matches(failure, FP_ERROR, FP_ERROR_CANCELLED)) {
            g_propagate_error(error, g_steal_pointer(&failure));
            return FALSE;
        }
        g_string_append_printf(failures, "\n%s: %s", file->name, failure->message);
    }
    if (failures->len)
        g_set_error(error, FP_ERROR, FP_ERROR_INPUT, "%s%s", _("These files failed:"),
                    failures->str);
    return failures->len == 0;
}

gboolean fp_gimp_batch(const char *text, const char *const *files, const char *output,
                       const char *options, int *n_written, GError **error)
{
    const char *channel = g_getenv(FP_CHANNEL_VARIABLE);
    if (channel) {
        fp_serve_command((int)g_ascii_strtoll(channel, NULL, 10));
        return TRUE;
    }

    g_autoptr(FpRecipe) recipe = fp_recipe_parse(text, error);
    FpConversion conversion = {.recipe = recipe};
    g_autoptr(FpBatch) batch =
        recipe ? read_batch(files, output, options, &conversion.quality, error) : NULL;
    if (!batch || !process_all(batch, &conversion, error))
        return FALSE;

    *n_written = (int)batch->files->len;
    return TRUE;
}
