/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Released recipes keep their pictures. released/README.md says how those were stored. */
#include "harness.h"
#include "photo.h"

static const FpRect eyes = {176, 72, 96, 64};

/* In levels of 255. Rounding to 8 bits alone gives a quarter. */
static double mean_difference(const Picture *result, const Picture *sheet, int row)
{
    double sum = 0;

    FOR_PIXELS (x, y, result->rect)
        for (int c = 0; c < 3; c++)
            sum += fabsf(CLAMP(picture_at(result, x, y)[c], 0, 1) -
                         picture_at(sheet, x, row * eyes.height + y)[c]);
    return 255 * sum / (3 * fp_rect_area(result->rect));
}

static void test_release(gconstpointer list)
{
    g_autofree char *stem = g_strndup(list, strlen(list) - strlen("txt")),
                    *path = g_strconcat(stem, "png", NULL), *text = NULL;
    g_autoptr(Picture) photo = photo_sample("astronaut.png", eyes), sheet = photo_load(path);

    g_assert(sheet && g_file_get_contents(list, &text, NULL, NULL));
    g_auto(GStrv) recipes = g_strsplit(g_strchomp(text), "\n", -1);
    double worst = 0;

    g_assert(sheet->rect.height == (int)g_strv_length(recipes) * eyes.height);
    for (int row = 0; recipes[row]; row++) {
        g_autoptr(Picture) result = render(photo, "%s", recipes[row]);
        double difference = mean_difference(result, sheet, row);
        CHECK(difference < 1, "%s has drifted by %.2f levels", recipes[row], difference);
        worst = fmax(worst, difference);
    }
    g_test_message("the worst is %.2f levels off", worst);
}

int main(int argc, char **argv)
{
    harness_init(&argc, &argv);
    g_autoptr(GDir) folder = g_dir_open(RELEASED, 0, NULL);
    g_autoptr(GPtrArray) lists = g_ptr_array_new_with_free_func(g_free);

    for (const char *name; (name = g_dir_read_name(folder));) {
        if (!g_str_has_suffix(name, ".txt"))
            continue;
        g_autofree char *test = g_strconcat("/released/", name, NULL);
        g_ptr_array_add(lists, g_build_filename(RELEASED, name, NULL));
        g_test_add_data_func(test, lists->pdata[lists->len - 1], test_release);
    }
    g_assert(lists->len > 0);
    return g_test_run();
}
