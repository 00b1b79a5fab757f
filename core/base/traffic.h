/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a run has asked of its device. */
#pragma once

#include <glib.h>

typedef struct {
    int launches, uploads, downloads;
    double bytes_up, bytes_down;
} FpTraffic;
