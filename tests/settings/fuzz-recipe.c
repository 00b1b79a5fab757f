/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A libFuzzer target: any text gives a message, or a recipe that reads back as itself. */
#include "settings/recipe.h"

int LLVMFuzzerTestOneInput(const guint8 *data, size_t size)
{
    g_autofree char *text = g_strndup((const char *)data, size);
    g_autoptr(GError) error = NULL;
    g_autoptr(FpRecipe) recipe = fp_recipe_parse(text, &error);
    if (!recipe) {
        g_assert_true(g_utf8_validate(error->message, -1, NULL));
        return 0;
    }
    g_assert_no_error(error);

    g_autofree char *written = fp_recipe_to_string(recipe);
    g_autoptr(FpRecipe) again = fp_recipe_parse(written, &error);
    g_assert_no_error(error);
    g_assert_cmpmem(again, sizeof *again, recipe, sizeof *recipe);
    return 0;
}
