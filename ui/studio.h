/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the widgets that show pictures work with. The window owns it, and it outlives them. */
#pragma once

#include "model.h"
#include "painter.h"
#include "worker.h"

typedef struct FpThumbnails FpThumbnails;

typedef struct {
    FpModel *model;
    FpWorker *worker;
    FpPainter *painter;
    FpThumbnails *thumbnails;
} FpStudio;
