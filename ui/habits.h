/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How the user left the dialog last time. */
#pragma once

#include "request.h"
#include "settings/looks.h"

#include <gtk/gtk.h>

typedef struct {
    int width, height, gallery_width; /* 0 if never set */
    gboolean maximized, split, advanced, whole_thumbnails;
    /* These are as they were at the last OK. */
    gboolean new_layer, merge, from_looks;
    const FpLook *look; /* or NULL */
    FpDevice device;
} FpHabits;

/* Nothing here is worth a message: what cannot be read is 0, and what cannot be saved is lost. */
void fp_habits_load(FpHabits *habits);
void fp_habits_save(const FpHabits *habits);

/* Gives the window its last size, or a generous one, within what the screen has room for. */
void fp_habits_size_window(const FpHabits *habits, GtkWindow *window);
