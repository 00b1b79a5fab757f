/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Writes docs/gallery.md and its pictures from the tables, and the README's picture. Run it at the
 * top of the tree.
 */
#include "picture.h"

#include "settings/looks.h"
#include "settings/recipe.h"

#include <math.h>
#include <stdlib.h>

#define COLUMNS 3
/* Looks are made for about a megapixel, and shown this high. */
#define LOOK_PIXELS 1e6
#define LOOK_HEIGHT 400

typedef struct {
    const char *file;
    FpRect crop; /* shown at 100% */
} Photo;

static const Photo portrait = {"astronaut.png", {40, 0, 400, 320}},
                   dogs = {"dogs.jpg", {190, 90, 400, 320}},
                   mountains = {"mountains.jpg", {60, 110, 400, 320}},
                   coffee = {"coffee.png", {100, 10, 400, 320}};

/* The first line that matches a recipe chooses its photo. */
static const struct {
    const char *pattern;
    const Photo *photo;
} subjects[] = {
    {"*portrait", &portrait},
    {"*skin", &portrait},
    {"*swirls", &mountains},
    {"*impasto", &mountains},
    {"*poster", &mountains},
    {"*stencil", &coffee},
    {"*brush-pen", &coffee},
    {"*blueprint", &coffee},
    {"*pebbles", &mountains},
    {"*cut-*", &mountains},
    {"*airbrush", &coffee},
    {"*flat", &coffee},
    {"xdog*", &portrait},
    {"lines*", &portrait},
    {"hatching*", &portrait},
    {"cartoon*", &portrait},
    {"*", &dogs},
};

/* The README shows the photos, and then these looks of the face and of the mountains. */
static const char *const showcase[][2] = {
    {NULL, NULL},
    {"watercolor-portrait", "impressionist"},
    {"pencil-portrait", "woodcut"},
    {"brush-portrait", "watercolor-landscape"},
    {"comic", "oil-landscape"},
    {"engraving", "pen-and-ink"},
};

static void check(gboolean ok, const GError *error)
{
    if (ok)
        return;
    g_printerr("gallery: %s\n", error->message);
    exit(EXIT_FAILURE);
}

static GdkPixbuf *load(const Photo *subject)
{
    g_autofree char *file = g_build_filename("data/photos", subject->file, NULL);
    GError *error = NULL;
    GdkPixbuf *photo = gdk_pixbuf_new_from_file(file, &error);

    check(photo != NULL, error);
    return photo;
}

static void save(GdkPixbuf *picture, const char *path)
{
    GError *error = NULL;
    gboolean ok = gdk_pixbuf_save(picture, path, "jpeg", &error, "quality", "84", NULL);
    check(ok, error);
}

static GdkPixbuf *filtered(const GdkPixbuf *photo, const char *text, const FpRect *crop)
{
    GError *error = NULL;
    g_autoptr(FpRecipe) recipe = fp_recipe_parse(text, &error);
    g_auto(Picture) from = picture_from_pixbuf(photo);
    g_auto(Picture) to = picture_from_pixbuf(photo);
    FpRect whole = {0, 0, from.width, from.height};
    g_autoptr(FpRenderer) renderer = fp_renderer_new(&whole, FALSE, picture_read, &from);
    gboolean ok = recipe && fp_renderer_run(renderer, recipe, crop ? crop : &whole, picture_write,
                                            &to, &error);

    check(ok, error);
    return picture_to_pixbuf(&to, crop ? crop : &whole);
}

/* The whole of a photo under a look, or as it is for NULL. */
static GdkPixbuf *show_look(const Photo *subject, const char *look)
{
    g_autoptr(GdkPixbuf) photo = load(subject);
    double width = gdk_pixbuf_get_width(photo), height = gdk_pixbuf_get_height(photo);
    double zoom = sqrt(LOOK_PIXELS / (width * height));
    g_autoptr(GdkPixbuf) large = gdk_pixbuf_scale_simple(photo, (int)(zoom * width),
                                                         (int)(zoom * height), GDK_INTERP_BILINEAR);
    g_autofree char *text = g_strconcat("look=", look, NULL);
    g_autoptr(GdkPixbuf) result = look ? filtered(large, text, NULL) : g_object_ref(large);

    return gdk_pixbuf_scale_simple(result, (int)(LOOK_HEIGHT * width / height), LOOK_HEIGHT,
                                   GDK_INTERP_BILINEAR);
}

/* The face beside the mountains. */
static GdkPixbuf *show_pair(const char *const looks[2])
{
    g_autoptr(GdkPixbuf) left = show_look(&portrait, looks[0]),
                         right = show_look(&mountains, looks[1]);
    int seam = gdk_pixbuf_get_width(left), rest = gdk_pixbuf_get_width(right);
    GdkPixbuf *pair = gdk_pixbuf_new(GDK_COLORSPACE_RGB, FALSE, 8, seam + rest, LOOK_HEIGHT);

    gdk_pixbuf_copy_area(left, 0, 0, seam, LOOK_HEIGHT, pair, 0, 0);
    gdk_pixbuf_copy_area(right, 0, 0, rest, LOOK_HEIGHT, pair, seam, 0);
    return pair;
}

static void save_showcase(const char *path)
{
    g_autoptr(GdkPixbuf) sheet = NULL;

    for (int i = 0; i < (int)G_N_ELEMENTS(showcase); i++) {
        g_autoptr(GdkPixbuf) pair = show_pair(showcase[i]);
        int width = gdk_pixbuf_get_width(pair);
        if (!sheet)
            sheet = gdk_pixbuf_new(GDK_COLORSPACE_RGB, FALSE, 8, 2 * width,
                                   G_N_ELEMENTS(showcase) / 2 * LOOK_HEIGHT);
        gdk_pixbuf_copy_area(pair, 0, 0, width, LOOK_HEIGHT, sheet, i % 2 * width,
                             i / 2 * LOOK_HEIGHT);
    }
    save(sheet, path);
}

static void add_family(GString *page, FpFamily family)
{
    g_string_append_printf(page, "\n## %s\n", fp_families[family].label);
    for (const FpLook *look = fp_looks; look->name; look++) {
        if (look->family != family)
            continue;
        g_autoptr(GdkPixbuf) pair = show_pair((const char *const[]){look->name, look->name});
        g_autofree char *path = g_strdup_printf("docs/gallery/look.%s.jpg", look->name);

        save(pair, path);
        g_string_append_printf(page, "\n**%s**, `look=%s`. %s\n\n![%s](%s)\n", look->label,
                               look->name, look->description, look->label, path + strlen("docs/"));
    }
}

/* Whether the looks above have shown it, or something better. */
static gboolean is_shown(const FpFilter *filter, const FpPreset *preset)
{
    for (const FpLook *look = fp_looks; look->name; look++)
        if (g_str_equal(look->filter, filter->name) && g_strcmp0(look->preset, preset->name) == 0)
            return TRUE;
    return preset->superseded;
}

static void add_filter(GString *page, const FpFilter *filter)
{
    int shown = 0;

    g_string_append_printf(page, "\n### %s\n\n%s\n\n| | | |\n| --- | --- | --- |", filter->label,
                           filter->help);
    for (int i = -1; i < filter->n_presets; i++) {
        const FpPreset *preset = i < 0 ? NULL : &filter->presets[i];
        if (preset && is_shown(filter, preset))
            continue;
        g_autofree char *text = preset ? g_strdup_printf("%s preset=%s", filter->name, preset->name)
                                       : g_strdup(filter->name);
        g_autofree char *path = g_strdup_printf("docs/gallery/%s.%s.jpg", filter->name,
                                                preset ? preset->name : "default");
        int match = 0;
        while (!g_pattern_match_simple(subjects[match].pattern, text))
            match++;
        g_autoptr(GdkPixbuf) photo = load(subjects[match].photo),
                             detail = filtered(photo, text, &subjects[match].photo->crop);

        save(detail, path);
        g_string_append_printf(page, "%s ![%s](%s)<br>`%s` |", shown++ % COLUMNS ? "" : "\n|",
                               preset ? preset->label : filter->label, path + strlen("docs/"),
                               text);
    }
    g_string_append_c(page, '\n');
}

int main(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GString) page = g_string_new(
        "# Gallery\n\n"
        "Every [look](looks.md), on two whole photos of about a megapixel, shown reduced. The "
        "[filters](#the-filters)\nfollow. The [sample photos](../data/photos/README.md) are by "
        "NASA, "
        "Aitzol Berasategi (CC BY 4.0) and\nRachel Michetti. `tools/gallery` writes this page.\n");

    for (int family = 0; family < FP_N_FAMILIES; family++)
        add_family(page, family);
    g_string_append(
        page,
        "\n## The filters\n\nEach filter's defaults and further presets, as details at 100%.\n");
    for (int i = 0; fp_filters[i]; i++)
        add_filter(page, fp_filters[i]);
    save_showcase("docs/images/looks.jpg");

    gboolean ok = g_file_set_contents("docs/gallery.md", page->str, -1, &error);
    check(ok, error);
    return EXIT_SUCCESS;
}
