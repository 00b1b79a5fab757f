/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the command can tell of the looks and the filters. All of it goes to standard output. */
#pragma once

#include "settings/looks.h"

/* One line a look: its name, family, filter and description, parted by tabs. */
void fp_print_looks(void);
/* The settings that matter most, with the look's values, in the form of fp_print_filter(). */
void fp_print_look(const FpLook *look);
/* One line a filter, starting with its name. */
void fp_print_filters(void);
/* A filter's settings and presets. Each starts a line with two spaces and `name=value`, which is
 * what the shell's completion reads. */
void fp_print_filter(const FpFilter *filter);
