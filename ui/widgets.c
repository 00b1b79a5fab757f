/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Small widgets that several parts of the dialog need. */
#include "widgets.h"

void fp_add_class(GtkWidget *widget, const char *name)
{
    gtk_style_context_add_class(gtk_widget_get_style_context(widget), name);
}

void fp_name_widget(GtkWidget *widget, const char *name)
{
    gtk_widget_set_tooltip_text(widget, name);
    atk_object_set_name(gtk_widget_get_accessible(widget), name);
}

GtkWidget *fp_add(gpointer container, GtkWidget *child)
{
    gtk_container_add(container, child);
    gtk_widget_show(child);
    return child;
}

void fp_remove_children(gpointer container)
{
    g_list_free_full(gtk_container_get_children(container), (GDestroyNotify)gtk_widget_destroy);
}

GtkWidget *fp_row_new(int spacing)
{
    return gtk_box_new(GTK_ORIENTATION_HORIZONTAL, spacing);
}

GtkWidget *fp_column_new(int spacing)
{
    return gtk_box_new(GTK_ORIENTATION_VERTICAL, spacing);
}

GtkWidget *fp_text_new(const char *text)
{
    return g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", TRUE, "wrap-mode",
                        PANGO_WRAP_WORD_CHAR, "max-width-chars", 1, "hexpand", TRUE, NULL);
}

GtkWidget *fp_heading_new(const char *mnemonic)
{
    GtkWidget *label = gtk_label_new_with_mnemonic(mnemonic);
    gtk_label_set_xalign(GTK_LABEL(label), 0);
    fp_add_class(label, "heading");
    return label;
}

GtkWidget *fp_icon_button_new(GType type, const char *icon, const char *name)
{
    GtkWidget *button = g_object_new(type, "relief", GTK_RELIEF_NONE, "valign", GTK_ALIGN_CENTER,
                                     "focus-on-click", FALSE, NULL);
    gtk_button_set_image(GTK_BUTTON(button),
                         gtk_image_new_from_icon_name(icon, GTK_ICON_SIZE_BUTTON));
    fp_name_widget(button, name);
    return button;
}

GtkWidget *fp_check_new(const char *mnemonic, const char *help)
{
    return g_object_new(GTK_TYPE_CHECK_BUTTON, "label", mnemonic, "use-underline", TRUE,
                        "tooltip-text", help, NULL);
}

void fp_toggle_quietly(gpointer button, gboolean active, gpointer data)
{
    g_signal_handlers_block_matched(button, G_SIGNAL_MATCH_DATA, 0, 0, NULL, NULL, data);
    gtk_toggle_button_set_active(button, active);
    g_signal_handlers_unblock_matched(button, G_SIGNAL_MATCH_DATA, 0, 0, NULL, NULL, data);
}

GtkWidget *fp_choices_new(void)
{
    GtkWidget *combo = gtk_combo_box_text_new();
    g_autoptr(GList) cells = gtk_cell_layout_get_cells(GTK_CELL_LAYOUT(combo));
    g_object_set(cells->data, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    fp_ignore_passing_wheel(combo);
    return combo;
}

static void reveal_focus(GtkScrolledWindow *scroller, GtkWidget *focus)
{
    GtkWidget *content = gtk_bin_get_child(GTK_BIN(gtk_bin_get_child(GTK_BIN(scroller))));
    const int margin = 30;
    int x, y;

    if (!focus || !gtk_widget_is_ancestor(focus, content) ||
        !gtk_window_get_focus_visible(GTK_WINDOW(gtk_widget_get_toplevel(focus))) ||
        !gtk_widget_translate_coordinates(focus, content, 0, 0, &x, &y))
        return;
    gtk_adjustment_clamp_page(gtk_scrolled_window_get_hadjustment(scroller), x - margin,
                              x + gtk_widget_get_allocated_width(focus) + margin);
    gtk_adjustment_clamp_page(gtk_scrolled_window_get_vadjustment(scroller), y - margin,
                              y + gtk_widget_get_allocated_height(focus) + margin);
}

static void follow_focus(GtkWidget *scroller)
{
    g_signal_connect_object(gtk_widget_get_toplevel(scroller), "set-focus",
                            G_CALLBACK(reveal_focus), scroller, G_CONNECT_SWAPPED);
}

GtkWidget *fp_scroller_new(GtkWidget *content, GtkOrientation orientation)
{
    gboolean across = orientation == GTK_ORIENTATION_HORIZONTAL;
    GtkWidget *scroller = gtk_scrolled_window_new(NULL, NULL);

    gtk_scrolled_window_set_policy(GTK_SCROLLED_WINDOW(scroller),
                                   across ? GTK_POLICY_AUTOMATIC : GTK_POLICY_NEVER,
                                   across ? GTK_POLICY_NEVER : GTK_POLICY_AUTOMATIC);
    g_object_set(scroller, "hexpand", across, "vexpand", !across, NULL);
    fp_add(scroller, content);
    g_signal_connect(scroller, "realize", G_CALLBACK(follow_focus), NULL);
    return scroller;
}

static gboolean pass_wheel_on(GtkWidget *widget, GdkEvent *event)
{
    GtkWidget *scroller = gtk_widget_get_ancestor(widget, GTK_TYPE_SCROLLED_WINDOW);
    if (gtk_widget_has_focus(widget))
        return GDK_EVENT_PROPAGATE;
    if (scroller)
        gtk_widget_event(scroller, event);
    return GDK_EVENT_STOP;
}

void fp_ignore_passing_wheel(GtkWidget *widget)
{
    g_signal_connect(widget, "scroll-event", G_CALLBACK(pass_wheel_on), NULL);
}

double fp_wheel_steps(const GdkEventScroll *event)
{
    if (event->direction == GDK_SCROLL_SMOOTH)
        return -event->delta_y;
    return (event->direction == GDK_SCROLL_UP) - (event->direction == GDK_SCROLL_DOWN);
}
