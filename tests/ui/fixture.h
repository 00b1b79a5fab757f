/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A dialog on a made-up picture, and the means to work it as a user would. */
#pragma once

#include "ui/preview.h"
#include "ui/window.h"

#define MAP_ID 7
#define DELETED_MAP_ID 8

typedef struct {
    FpHost host; /* a test may change it, and `request`, before it opens the dialog */
    FpRequest request;
    GtkWidget *window;
    FpCanvas *canvas;
    int n_finished;
    gboolean applied;

    /* The host's side. */
    int read_blocks, n_pixels_read, apply_blocks, apply_started; /* atomic */
    gboolean effect_included; /* which changes the picture's blue */
    const char *apply_error;
    FpRequest applied_request; /* its painting lasts as long as the window */
    char *warning;
} Fixture;

/* Takes the place of g_test_init(). */
void fixture_init(int *argc, char ***argv);
void fixture_add(const char *path, void (*test)(Fixture *));

/* Opens the dialog, after closing any other, and waits for its picture. It opens as from the menu
 * entry of the recipe's first filter, or for NULL as from Looks. */
void open_dialog(Fixture *fixture, const char *recipe);
void open_dialog_without_waiting(Fixture *fixture, const char *recipe);
void wait_for_picture(Fixture *fixture);
void wait_for_layout(Fixture *fixture);
void press_ok(Fixture *fixture);
/* Handles events for a moment, and fails once `deadline` has passed. */
void spin(gint64 deadline);
#define WAIT_UNTIL(condition)                                                          \
    for (gint64 deadline = g_get_monotonic_time() + G_TIME_SPAN_MINUTE; !(condition);) \
    spin(deadline)

/* Every descendant of a type, popovers included. */
GPtrArray *find_all(gpointer root, GType type);
/* The first with this name, accessible name or label; NULL matches any. NULL if there is none. */
gpointer find(gpointer root, GType type, const char *name);
void click(gpointer root, const char *name);
/* In the list of filters, where a look may have the same name. */
void choose_filter(Fixture *fixture, const FpFilter *filter);
void type_number(gpointer root, const char *setting, const char *text);
void send_key(Fixture *fixture, GdkEventType type, guint key, GdkModifierType modifiers);
void press_key(Fixture *fixture, guint key, GdkModifierType modifiers);
/* These are in the canvas, with the left button. */
void send_pointer(Fixture *fixture, GdkEventType type, double x, double y);
void drag(Fixture *fixture, double x, double y, double to_x, double to_y);
void paste_recipe(Fixture *fixture, const char *text);
/* Whether a label that can be seen contains `text`. */
gboolean shows_text(Fixture *fixture, const char *text);

FpRequest shown_request(Fixture *fixture);
FpSettings shown_settings(Fixture *fixture);
double shown_value(Fixture *fixture, const char *setting);
/* Of a file in Flowpaint's configuration folder. */
char *config_path(const char *name);

/* fixture-host.c */
void fixture_host_init(Fixture *fixture, int width, int height);
/* Selects the picture's left half. */
void select_left_half(double zoom, const FpRect *area, float *coverage, gpointer fixture);
/* A detail map that is white all over, as that of MAP_ID is. */
extern const FpMapPicture white_map;
/* The picture with a recipe applied by a plain renderer, as 8-bit RGBA. `detail` may be NULL. */
guint8 *render_plainly(Fixture *fixture, const char *recipe, double zoom,
                       const FpMapPicture *detail);

/* fixture-screen.c */
G_DEFINE_AUTOPTR_CLEANUP_FUNC(cairo_surface_t, cairo_surface_destroy)
cairo_surface_t *draw_widget(gpointer widget);
guint32 color_at(cairo_surface_t *surface, int x, int y);
/* The canvas's largest difference from a plain rendering, between two fractions of the visible
 * picture's width. The top third, where tags and transparency are, is left out. */
int difference(Fixture *fixture, const char *recipe, const FpMapPicture *detail, double from,
               double to);
void assert_shows(Fixture *fixture, const char *recipe);
