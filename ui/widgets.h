/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Small widgets that several parts of the dialog need. */
#pragma once

#include <gtk/gtk.h>

void fp_add_class(GtkWidget *widget, const char *name);
/* For a widget without a label: gives it a tooltip, and a name for screen readers. */
void fp_name_widget(GtkWidget *widget, const char *name);
/* Adds `child` to `container`, shows it, and returns it. */
GtkWidget *fp_add(gpointer container, GtkWidget *child);
void fp_remove_children(gpointer container);

GtkWidget *fp_row_new(int spacing);
GtkWidget *fp_column_new(int spacing);
/* A label that wraps rather than widen its panel. */
GtkWidget *fp_text_new(const char *text);
/* `mnemonic` has an underscore before its access key. */
GtkWidget *fp_heading_new(const char *mnemonic);
/* A flat button of `type` that shows an icon only. */
GtkWidget *fp_icon_button_new(GType type, const char *icon, const char *name);
GtkWidget *fp_check_new(const char *mnemonic, const char *help);
/* Sets a toggle button without running the handlers that have `data`. */
void fp_toggle_quietly(gpointer button, gboolean active, gpointer data);
/* A list of choices that shortens them rather than widen its panel. */
GtkWidget *fp_choices_new(void);

/* Scrolls `content` in one direction, and follows the keyboard's focus. */
GtkWidget *fp_scroller_new(GtkWidget *content, GtkOrientation orientation);
/* Lets the wheel scroll the panel instead of changing `widget`, unless that has the focus. */
void fp_ignore_passing_wheel(GtkWidget *widget);
/* How far the wheel turned away from the user, in notches. */
double fp_wheel_steps(const GdkEventScroll *event);
