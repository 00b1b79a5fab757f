/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Rectangles. An empty one has no width or no height. */
#pragma once

#include "flowpaint.h"

static inline FpRect fp_rect_between(int left, int top, int right, int bottom)
{
    return (FpRect){left, top, MAX(right - left, 0), MAX(bottom - top, 0)};
}

/* One past the last column and row. */
static inline int fp_rect_right(FpRect r)
{
    return r.x + r.width;
}
static inline int fp_rect_bottom(FpRect r)
{
    return r.y + r.height;
}
static inline gboolean fp_rect_is_empty(FpRect r)
{
    return r.width <= 0 || r.height <= 0;
}
static inline double fp_rect_area(FpRect r)
{
    return (double)r.width * r.height;
}
static inline FpRect fp_rect_moved(FpRect r, int dx, int dy)
{
    return (FpRect){r.x + dx, r.y + dy, r.width, r.height};
}

static inline FpRect fp_rect_grown(FpRect r, int margin)
{
    return (FpRect){r.x - margin, r.y - margin, r.width + 2 * margin, r.height + 2 * margin};
}

/* `a` may be anything a caller hands in, even a rectangle whose far side overflows. */
static inline FpRect fp_rect_intersect(FpRect a, FpRect b)
{
    gint64 left = MAX(a.x, b.x), right = MIN((gint64)a.x + a.width, fp_rect_right(b));
    gint64 top = MAX(a.y, b.y), bottom = MIN((gint64)a.y + a.height, fp_rect_bottom(b));
    if (right <= left || bottom <= top)
        return (FpRect){b.x, b.y, 0, 0};
    return fp_rect_between((int)left, (int)top, (int)right, (int)bottom);
}

static inline FpRect fp_rect_union(FpRect a, FpRect b)
{
    if (fp_rect_is_empty(a) || fp_rect_is_empty(b))
        return fp_rect_is_empty(a) ? b : a;
    return fp_rect_between(MIN(a.x, b.x), MIN(a.y, b.y), MAX(fp_rect_right(a), fp_rect_right(b)),
                           MAX(fp_rect_bottom(a), fp_rect_bottom(b)));
}

static inline gboolean fp_rect_contains(FpRect outer, FpRect inner)
{
    return inner.x >= outer.x && inner.y >= outer.y &&
           fp_rect_right(inner) <= fp_rect_right(outer) &&
           fp_rect_bottom(inner) <= fp_rect_bottom(outer);
}

/* The pixels of `bounds` that are nearest to those of `r`. */
static inline FpRect fp_rect_clamp(FpRect r, FpRect bounds)
{
    int last_x = fp_rect_right(bounds) - 1, last_y = fp_rect_bottom(bounds) - 1;
    return fp_rect_between(CLAMP(r.x, bounds.x, last_x), CLAMP(r.y, bounds.y, last_y),
                           CLAMP(fp_rect_right(r) - 1, bounds.x, last_x) + 1,
                           CLAMP(fp_rect_bottom(r) - 1, bounds.y, last_y) + 1);
}

/* A rectangle cut evenly into parts. */
typedef struct {
    FpRect whole;
    int columns, rows;
} FpTiling;

static inline FpRect fp_tile(const FpTiling *tiling, int column, int row)
{
    FpRect r = tiling->whole;
    return fp_rect_between(r.x + (int)((gint64)r.width * column / tiling->columns),
                           r.y + (int)((gint64)r.height * row / tiling->rows),
                           r.x + (int)((gint64)r.width * (column + 1) / tiling->columns),
                           r.y + (int)((gint64)r.height * (row + 1) / tiling->rows));
}

/* Which of `count` parts of a length holds the pixel at `offset`. */
static inline int fp_part_at(int offset, int count, int length)
{
    return (int)((((gint64)offset + 1) * count - 1) / length);
}

/* The columns and rows of the tiles that `area` touches. */
static inline FpRect fp_tiles_touching(const FpTiling *tiling, FpRect area)
{
    FpRect whole = tiling->whole, r = fp_rect_moved(area, -whole.x, -whole.y);
    return fp_rect_between(fp_part_at(r.x, tiling->columns, whole.width),
                           fp_part_at(r.y, tiling->rows, whole.height),
                           fp_part_at(fp_rect_right(r) - 1, tiling->columns, whole.width) + 1,
                           fp_part_at(fp_rect_bottom(r) - 1, tiling->rows, whole.height) + 1);
}
