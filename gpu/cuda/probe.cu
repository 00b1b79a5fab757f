/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Compiled when the build is configured, to learn whether nvcc works and is recent enough. */
__global__ void probe(const __grid_constant__ int value, int *copy)
{
    *copy = value;
}
