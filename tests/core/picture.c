/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Pictures in memory. */
#include "picture.h"

#include "base/rect.h"

#include <math.h>

Picture *picture_new(FpRect rect)
{
    Picture *picture = g_new(Picture, 1);
    gsize count = (gsize)4 * rect.width * rect.height;

    *picture = (Picture){rect, g_new(float, count)};
    memset(picture->pixels, 0xff, count * sizeof(float));
    return picture;
}

Picture *picture_crop(const Picture *picture, FpRect rect)
{
    Picture *part = picture_new(rect);

    g_assert(fp_rect_contains(picture->rect, rect));
    for (int y = rect.y; y < fp_rect_bottom(rect); y++)
        memcpy(picture_at(part, rect.x, y), picture_at(picture, rect.x, y),
               sizeof(float[4]) * rect.width);
    return part;
}

void picture_free(Picture *picture)
{
    g_free(picture->pixels);
    g_free(picture);
}

void picture_set(Picture *picture, int x, int y, double red, double green, double blue)
{
    const float pixel[4] = {(float)red, (float)green, (float)blue, 1};
    memcpy(picture_at(picture, x, y), pixel, sizeof pixel);
}

void picture_set_grey(Picture *picture, int x, int y, double grey)
{
    picture_set(picture, x, y, grey, grey, grey);
}

Picture *picture_flat(int width, int height, double red, double green, double blue)
{
    Picture *picture = picture_new((FpRect){0, 0, width, height});
    FOR_PIXELS (x, y, picture->rect)
        picture_set(picture, x, y, red, green, blue);
    return picture;
}

Picture *picture_noise(int width, int height, double mean, double deviation)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    Picture *picture = picture_new((FpRect){0, 0, width, height});

    FOR_PIXELS (x, y, picture->rect)
        picture_set_grey(picture, x, y, mean + deviation * random_normal(random));
    return picture;
}

Picture *picture_stripes(int width, int height, double degrees, double period)
{
    Picture *picture = picture_new((FpRect){0, 0, width, height});
    double angle = degrees * G_PI / 180;

    FOR_PIXELS (x, y, picture->rect)
        picture_set_grey(picture, x, y,
                         0.5 + 0.4 * sin((y * cos(angle) - x * sin(angle)) * 2 * G_PI / period));
    return picture;
}

static void add_disc(Picture *picture, GRand *random, int kind)
{
    int centre_x = g_rand_int_range(random, 0, picture->rect.width);
    int centre_y = g_rand_int_range(random, 0, picture->rect.height);
    int radius = g_rand_int_range(random, 5, 26);
    double angle = g_rand_double_range(random, 0, G_PI), light = g_rand_double(random), colour[3];
    FpRect box = {centre_x - radius, centre_y - radius, 2 * radius + 1, 2 * radius + 1};

    for (int c = 0; c < 3; c++)
        colour[c] = 0.1 + 0.55 * light + 0.25 * g_rand_double(random);
    box = fp_rect_intersect(box, picture->rect);
    FOR_PIXELS (x, y, box) {
        double along = (x - centre_x) * cos(angle) + (y - centre_y) * sin(angle);
        double cover = CLAMP(radius - hypot(x - centre_x, y - centre_y), 0, 1);
        double pattern[] = {0, along / radius, sin(along), g_rand_double_range(random, -1, 1)};
        float *pixel = picture_at(picture, x, y);
        for (int c = 0; c < 3; c++)
            pixel[c] += (float)((colour[c] + 0.1 * pattern[kind] - pixel[c]) * cover);
    }
}

Picture *picture_scene(int width, int height, guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    Picture *picture = picture_new((FpRect){0, 0, width, height});

    FOR_PIXELS (x, y, picture->rect)
        picture_set(picture, x, y, 0.3 + 0.5 * x / width, 0.4 + 0.5 * y / height, 0.7);
    for (int i = 0; i < 4 + width * height / 600; i++)
        add_disc(picture, random, i % 4);
    return picture;
}

void picture_cut_out(Picture *picture, guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    const float hidden[] = {0, 1, -7, 1e6f, NAN, INFINITY, 0.3f};
    FpRect rect = picture->rect;

    FOR_PIXELS (x, y, rect) {
        double u = (x - rect.x + 0.5) / rect.width, v = (y - rect.y + 0.5) / rect.height;
        double alpha = CLAMP((0.42 - hypot(u - 0.4, v - 0.5)) * 30, 0, 1);
        float *pixel = picture_at(picture, x, y);

        pixel[3] = (float)(v > 0.6 && v < 0.7 ? 0.4 * alpha : alpha);
        for (int c = 0; alpha == 0 && c < 3; c++)
            pixel[c] = hidden[g_rand_int_range(random, 0, G_N_ELEMENTS(hidden))];
    }
}

Picture *picture_reduce(const Picture *picture, int factor)
{
    FpRect rect = picture->rect, square = {0, 0, factor, factor};
    Picture *small = picture_new((FpRect){0, 0, rect.width / factor, rect.height / factor});

    FOR_PIXELS (x, y, small->rect) {
        double sum[4] = {0};
        FOR_PIXELS (i, j, square) {
            const float *pixel =
                picture_at(picture, rect.x + x * factor + i, rect.y + y * factor + j);
            for (int c = 0; c < 4; c++)
                sum[c] += pixel[c];
        }
        for (int c = 0; c < 4; c++)
            picture_at(small, x, y)[c] = (float)(sum[c] / (factor * factor));
    }
    return small;
}

double random_normal(GRand *random)
{
    double radius = sqrt(-2 * log(1 - g_rand_double(random)));
    return radius * cos(2 * G_PI * g_rand_double(random));
}

gboolean picture_is_finite(const Picture *picture)
{
    return picture_difference(picture, picture) == 0;
}

double picture_difference(const Picture *part, const Picture *whole)
{
    double greatest = 0;

    g_assert(fp_rect_contains(whole->rect, part->rect));
    FOR_PIXELS (x, y, part->rect) {
        const float *a = picture_at(part, x, y), *b = picture_at(whole, x, y);
        for (int c = 0; c < 4; c++) {
            double difference = fabs((double)a[c] - b[c]);
            greatest = isnan(difference) ? INFINITY : MAX(greatest, difference);
        }
    }
    return greatest;
}

double picture_psnr(const Picture *part, const Picture *whole)
{
    double sum = 0;

    g_assert(fp_rect_contains(whole->rect, part->rect));
    FOR_PIXELS (x, y, part->rect) {
        const float *a = picture_at(part, x, y), *b = picture_at(whole, x, y);
        for (int c = 0; c < 3; c++)
            sum += (double)(a[c] - b[c]) * (a[c] - b[c]);
    }
    return -10 * log10(sum / (3 * fp_rect_area(part->rect)));
}

void picture_gradient(const Picture *picture, int x, int y, double *dx, double *dy)
{
    *dx = (picture_at(picture, x + 1, y)[1] - picture_at(picture, x - 1, y)[1]) / 2.0;
    *dy = (picture_at(picture, x, y + 1)[1] - picture_at(picture, x, y - 1)[1]) / 2.0;
}

double picture_mean(const Picture *picture, FpRect rect)
{
    double sum = 0;
    FOR_PIXELS (x, y, rect)
        sum += picture_at(picture, x, y)[1];
    return sum / rect.width / rect.height;
}

double picture_deviation(const Picture *picture, FpRect rect)
{
    double mean = picture_mean(picture, rect), sum = 0;
    FOR_PIXELS (x, y, rect)
        sum += pow(picture_at(picture, x, y)[1] - mean, 2);
    return sqrt(sum / rect.width / rect.height);
}
