/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the dialog draws, against what a plain renderer gives. */
#include "fixture.h"

cairo_surface_t *draw_widget(gpointer widget)
{
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, gtk_widget_get_allocated_width(widget),
                                   gtk_widget_get_allocated_height(widget));
    cairo_t *cr = cairo_create(surface);

    gtk_widget_draw(widget, cr);
    cairo_destroy(cr);
    cairo_surface_flush(surface);
    return surface;
}

guint32 color_at(cairo_surface_t *surface, int x, int y)
{
    const guint8 *row =
        cairo_image_surface_get_data(surface) + y * cairo_image_surface_get_stride(surface);
    return ((const guint32 *)row)[x] & 0xffffff;
}

int difference(Fixture *fixture, const char *recipe, const FpMapPicture *detail, double from,
               double to)
{
    const FpViewport *viewport = fp_canvas_get_viewport(fixture->canvas);
    FpRect bounds = fp_viewport_get_bounds(viewport), area = fp_viewport_get_view(viewport).area;
    g_autofree guint8 *expected = render_plainly(fixture, recipe, viewport->zoom, detail);
    g_autoptr(cairo_surface_t) seen = draw_widget(fixture->canvas);
    int largest = 0;

    for (int y = area.y + area.height / 3; y < area.y + area.height; y++)
        for (int x = area.x + from * area.width; x < area.x + (int)(to * area.width); x++)
            for (int c = 0; c < 3; c++) {
                int value = (int)(color_at(seen, bounds.x + x, bounds.y + y) >> (16 - 8 * c) & 255);
                largest = MAX(largest, ABS(value - expected[4 * (y * bounds.width + x) + c]));
            }
    return largest;
}

void assert_shows(Fixture *fixture, const char *recipe)
{
    wait_for_picture(fixture);
    g_assert_cmpint(difference(fixture, recipe, NULL, 0, 1), <=, 1);
}
