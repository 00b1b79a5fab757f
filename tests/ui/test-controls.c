/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tests the control of every row of every filter's table. */
#include "fixture.h"

#include <math.h>

static gpointer part_of(Fixture *fixture, const FpParam *param, GType type)
{
    return find(find(fixture->window, GTK_TYPE_BOX, param->name), type, NULL);
}

static void click_reset(Fixture *fixture, const FpParam *param)
{
    g_autofree char *name = g_strdup_printf("Reset “%s”", param->label);
    gtk_button_clicked(
        find(find(fixture->window, GTK_TYPE_BOX, param->name), GTK_TYPE_BUTTON, name));
}

static void exercise_number(Fixture *fixture, const FpParam *param)
{
    GtkRange *slider = part_of(fixture, param, GTK_TYPE_SCALE);
    GtkAdjustment *position = gtk_range_get_adjustment(slider);
    double min, max, slider_min, slider_max;

    fp_param_range(param, &min, &max);
    fp_param_slider_range(param, &slider_min, &slider_max);
    gtk_range_set_value(slider, gtk_adjustment_get_upper(position));
    g_assert_cmpfloat_with_epsilon(shown_value(fixture, param->name), slider_max,
                                   1e-9 + 0.04 * fabs(slider_max));

    /* Arrow keys walk the whole slider, without getting stuck in its rounding. */
    while (gtk_range_get_value(slider) >
           gtk_adjustment_get_lower(position) + gtk_adjustment_get_step_increment(position) / 2) {
        double before = shown_value(fixture, param->name);
        g_signal_emit_by_name(slider, "move-slider", GTK_SCROLL_STEP_BACKWARD);
        g_assert_cmpfloat(shown_value(fixture, param->name), <, before);
    }

    g_autofree char *text = fp_param_format(param, max);
    type_number(fixture->window, param->name, text);
    g_assert_cmpfloat(shown_value(fixture, param->name), ==, max);
}

static void exercise(Fixture *fixture, const FpParam *param)
{
    GtkColorChooser *color = part_of(fixture, param, GTK_TYPE_COLOR_BUTTON);
    double min, max;

    fp_param_range(param, &min, &max);
    switch (param->type) {
    case FP_PARAM_BOOL:
        gtk_switch_set_active(part_of(fixture, param, GTK_TYPE_SWITCH), param->initial == 0);
        g_assert_cmpfloat(shown_value(fixture, param->name), ==, 1 - param->initial);
        break;
    case FP_PARAM_CHOICE:
        for (int choice = 0; choice <= max; choice++) {
            gtk_combo_box_set_active(part_of(fixture, param, GTK_TYPE_COMBO_BOX), choice);
            g_assert_cmpfloat(shown_value(fixture, param->name), ==, choice);
        }
        break;
    case FP_PARAM_COLOR:
        gtk_color_chooser_set_rgba(color, &(GdkRGBA){1, 0.4, 0.2, 0.8});
        g_signal_emit_by_name(color, "color-set");
        g_assert_cmphex((guint32)shown_value(fixture, param->name), ==, 0xff6633cc);
        break;
    case FP_PARAM_SEED:
        gtk_button_clicked(find(fixture->window, GTK_TYPE_BUTTON, "New seed"));
        g_assert_cmpfloat(shown_value(fixture, param->name), !=, param->initial);
        break;
    default:
        exercise_number(fixture, param);
    }
}

static void assert_only_what_applies_is_offered(Fixture *fixture)
{
    FpSettings settings = shown_settings(fixture);

    for (int i = 0; i < settings.filter->n_params; i++) {
        const FpParam *param = &settings.filter->params[i];
        GtkWidget *control = find(fixture->window, GTK_TYPE_BOX, param->name);
        g_assert_cmpint(gtk_widget_get_visible(control) && gtk_widget_is_sensitive(control), ==,
                        fp_settings_applies(&settings, i));
        g_assert_cmpint(!gtk_widget_get_ancestor(control, GTK_TYPE_EXPANDER), ==,
                        param->main || i == FP_SCALE_INDEX ||
                            i == fp_filter_amount_index(settings.filter));
    }
}

static void open_paused(Fixture *fixture, const char *recipe)
{
    open_dialog_without_waiting(fixture, recipe);
    fp_updater_set_paused(fp_preview_get_updater(find(fixture->window, FP_TYPE_PREVIEW, NULL)),
                          TRUE);
    gtk_expander_set_expanded(find(fixture->window, GTK_TYPE_EXPANDER, NULL), TRUE);
}

static void test_every_row(Fixture *fixture)
{
    open_paused(fixture, "kuwahara");
    for (const FpFilter *const *filter = fp_filters; *filter; filter++) {
        FpSettings defaults;
        fp_settings_init(&defaults, *filter);
        choose_filter(fixture, *filter);

        for (int i = 0; i < (*filter)->n_params; i++) {
            g_test_message("%s %s", (*filter)->name, (*filter)->params[i].name);
            exercise(fixture, &(*filter)->params[i]);
            assert_only_what_applies_is_offered(fixture);
            click_reset(fixture, &(*filter)->params[i]);
            FpSettings settings = shown_settings(fixture);
            g_assert_true(fp_settings_equal(&settings, &defaults));
        }
    }
}

static void test_typing(Fixture *fixture)
{
    static const struct {
        const char *text;
        double value;
    } cases[] = {
        {"2.5", 2.5}, {"3,25", 3.25}, {" 4 ", 4},   {"", 4},   {"five", 4},
        {"5x", 4},    {"nan", 4},     {"9999", 64}, {"-1", 1},
    };

    open_paused(fixture, "kuwahara sharpness=7.123456789");
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        type_number(fixture->window, "radius", cases[i].text);
        g_assert_cmpfloat(shown_value(fixture, "radius"), ==, cases[i].value);
    }
    type_number(fixture->window, "iterations", "2.6");
    g_assert_cmpfloat(shown_value(fixture, "iterations"), ==, 3);

    /* Passing through a field does not round what it shows in short. */
    gtk_widget_activate(
        find(find(fixture->window, GTK_TYPE_BOX, "sharpness"), GTK_TYPE_ENTRY, NULL));
    g_assert_cmpfloat(shown_value(fixture, "sharpness"), ==, 7.123456789);
}

static void test_automatic_stroke_size(Fixture *fixture)
{
    fixture_host_init(fixture, 3000, 3000);
    open_paused(fixture, "kuwahara");
    GtkToggleButton *automatic = find(fixture->window, GTK_TYPE_TOGGLE_BUTTON, "Auto");
    GtkEntry *field = find(find(fixture->window, GTK_TYPE_BOX, "scale"), GTK_TYPE_ENTRY, NULL);

    g_assert_true(gtk_toggle_button_get_active(automatic));
    g_assert_cmpstr(gtk_entry_get_text(field), ==, "3");
    click(fixture->window, "Auto");
    g_assert_cmpfloat(shown_value(fixture, "scale"), ==, 3);
    click(fixture->window, "Auto");
    g_assert_cmpfloat(shown_value(fixture, "scale"), ==, 0);
    type_number(fixture->window, "scale", "5");
    g_assert_false(gtk_toggle_button_get_active(automatic));
    g_assert_cmpfloat(shown_value(fixture, "scale"), ==, 5);
}

static void test_reset_and_undo(Fixture *fixture)
{
    open_paused(fixture, "kuwahara radius=3 sharpness=5");
    g_assert_false(gtk_widget_is_sensitive(find(fixture->window, GTK_TYPE_BUTTON, "Undo")));
    type_number(fixture->window, "radius", "9");
    click(fixture->window, "Reset");
    g_assert_cmpfloat(shown_value(fixture, "radius"), ==, 6);
    g_assert_cmpfloat(shown_value(fixture, "sharpness"), ==, 8);

    press_key(fixture, GDK_KEY_z, GDK_CONTROL_MASK);
    g_assert_cmpfloat(shown_value(fixture, "radius"), ==, 9);
    g_assert_cmpfloat(shown_value(fixture, "sharpness"), ==, 5);
    click(fixture->window, "Undo");
    g_assert_cmpfloat(shown_value(fixture, "radius"), ==, 3);
    click(fixture->window, "Redo");
    g_assert_cmpfloat(shown_value(fixture, "radius"), ==, 9);
}

int main(int argc, char **argv)
{
    fixture_init(&argc, &argv);
    fixture_add("/controls/every-row", test_every_row);
    fixture_add("/controls/typing", test_typing);
    fixture_add("/controls/automatic-stroke-size", test_automatic_stroke_size);
    fixture_add("/controls/reset-and-undo", test_reset_and_undo);
    return g_test_run();
}
