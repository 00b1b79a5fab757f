/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A made-up picture, and what the GPU tests do with it. */
#pragma once

#include "render/renderer.h"

typedef struct {
    FpRect extent;
    float *rgba; /* NaN until it is written */
    int writes;
} Picture;

Picture *picture_new(int width, int height);
void picture_free(Picture *picture);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Picture, picture_free)

/* A renderer of the scene, at the picture's extent. `layered` adds transparency and every map. */
FpRenderer *scene_renderer(const Picture *picture, FpDevice device, gboolean layered);
gboolean render_into(Picture *picture, FpRenderer *renderer, const char *recipe, GError **error);
/* The same with a renderer of its own, asserting that it succeeds on that very device. */
Picture *render(int width, int height, const char *recipe, FpDevice device, gboolean layered);

gboolean ran_on_gpu(const FpRenderer *renderer);
double picture_psnr(const Picture *actual, const Picture *expected);
void assert_same_picture(const Picture *actual, const Picture *expected);
void assert_nothing_held(void);
/* How many objects the device has handed out. Whatever stands in for its driver defines this. */
int held_on_device(void);

/* For this process. G_TEST_OPTION_ISOLATE_DIRS would do, but leaks. */
void use_empty_cache(void);

/* Adds a test that runs in a process of its own, as the verdict on a GPU lasts for a process. */
void add_isolated_test(const char *path, gconstpointer data, GTestDataFunc test);
