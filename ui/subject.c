/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds the part of a picture that shows a style best. */
#include "subject.h"

#include <math.h>

/* The picture is judged in cells, this many to the side of the square. Texture finer than a cell
 * averages out, so grass counts for less than an eye. */
#define CELLS 24

typedef struct {
    float lightness, skin, weight, score;
} Cell;

typedef struct {
    Cell *cells;
    int columns, rows;
} Grid;

static Cell *cell_at(const Grid *grid, int x, int y)
{
    return &grid->cells[CLAMP(y, 0, grid->rows - 1) * grid->columns +
                        CLAMP(x, 0, grid->columns - 1)];
}

static float unit(float value)
{
    return value > 0 ? MIN(value, 1) : 0;
}

/* Skin of any tone is an orange of modest saturation. */
static gboolean is_skin(float red, float green, float blue)
{
    float span = red - blue;
    return span > 0.14f * red && span < 0.62f * red && red - green > 0.35f * span &&
           green - blue > 0.05f * span;
}

static void measure(const Grid *grid, const float *rgba, const float *coverage, int width, int size)
{
    float share = 1.0f / (float)(size * size);

    for (int y = 0; y < grid->rows * size; y++) {
        for (int x = 0; x < grid->columns * size; x++) {
            gsize i = (gsize)y * width + x;
            const float *pixel = rgba + 4 * i;
            Cell *cell = cell_at(grid, x / size, y / size);
            cell->lightness += share * unit((pixel[0] + 2 * pixel[1] + pixel[2]) / 4);
            cell->skin += share * (float)is_skin(pixel[0], pixel[1], pixel[2]);
            cell->weight += share * unit(pixel[3]) * (coverage ? coverage[i] : 1);
        }
    }
}

/* A spot that differs from all its neighbours, as an eye does, counts more than a long edge. */
static void score(const Grid *grid)
{
    for (int y = 0; y < grid->rows; y++) {
        for (int x = 0; x < grid->columns; x++) {
            Cell *cell = cell_at(grid, x, y);
            const Cell *left = cell_at(grid, x - 2, y), *right = cell_at(grid, x + 2, y);
            const Cell *above = cell_at(grid, x, y - 2), *below = cell_at(grid, x, y + 2);
            float across = fabsf(left->lightness + right->lightness - 2 * cell->lightness);
            float down = fabsf(above->lightness + below->lightness - 2 * cell->lightness);
            float skin = (left->skin + right->skin + above->skin + below->skin) / 4;
            cell->score =
                cell->weight * (0.01f + sqrtf(sqrtf(across * down))) * (1 + 4 * skin * skin);
        }
    }
}

static double bell(double offset, double width)
{
    return exp(-offset * offset / (2 * width * width));
}

/* The middle counts most, so that the subject is not cut by an edge. */
static double score_round(const Grid *grid, int x, int y)
{
    double sum = 0;
    for (int dy = -CELLS / 2; dy <= CELLS / 2; dy++)
        for (int dx = -CELLS / 2; dx <= CELLS / 2; dx++)
            if (x + dx >= 0 && x + dx < grid->columns && y + dy >= 0 && y + dy < grid->rows)
                sum += cell_at(grid, x + dx, y + dy)->score *
                       (1 - 2.0 * (dx * dx + dy * dy) / (CELLS * CELLS));
    return sum;
}

void fp_find_subject(const float *rgba, const float *coverage, int width, int height, double side,
                     double *x, double *y)
{
    int size = CLAMP((int)(side / CELLS), 1, MIN(width, height));
    Grid grid = {NULL, width / size, height / size};
    g_autofree Cell *cells = grid.cells = g_new0(Cell, (gsize)grid.columns * grid.rows);
    double best = 0;

    measure(&grid, rgba, coverage, width, size);
    score(&grid);
    *x = *y = 0.5;
    for (int row = 0; row < grid.rows; row += 2) {
        for (int column = 0; column < grid.columns; column += 2) {
            double at_x = (column + 0.5) / grid.columns, at_y = (row + 0.5) / grid.rows;
            /* People put their subject in the middle, and a face a little above it. */
            double sum =
                score_round(&grid, column, row) * bell(at_x - 0.5, 0.3) * bell(at_y - 0.41, 0.26);
            if (sum > best) {
                best = sum;
                *x = at_x;
                *y = at_y;
            }
        }
    }
}
