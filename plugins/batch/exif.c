/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds, copies and changes the fields of TIFF's directories. */
#include "exif.h"

#include <math.h>

enum {
    TAG_WIDTH = 0x0100,
    TAG_HEIGHT = 0x0101,
    TAG_X_RESOLUTION = 0x011a,
    TAG_Y_RESOLUTION = 0x011b,
    TAG_RESOLUTION_UNIT = 0x0128,
    TAG_INK_NAMES = 0x014d,
    TAG_THUMBNAIL = 0x0201,
    TAG_THUMBNAIL_SIZE = 0x0202,
    TAG_RATING = 0x4746,
    TAG_RATING_PERCENT = 0x4749,
    TAG_WINDOWS_TITLE = 0x9c9b,
    TAG_WINDOWS_SUBJECT = 0x9c9f,
    TAG_PIXEL_WIDTH = 0xa002,
    TAG_PIXEL_HEIGHT = 0xa003,
    TAG_INTEROPERABILITY_DIRECTORY = 0xa005,
    TAG_INTEROPERABILITY_INDEX = 0x0001,
};

enum { HEADER = 8, ENTRY = 12, BIG_TIFF = 43, SIGNED_RATIONAL = 10, DOUBLE = 12 };
enum { NO_UNIT = 1, INCHES, CENTIMETRES };
/* Fields may share their values, so a copy could be far larger than its source. */
enum { MAX_COPY_SIZE = 64 << 20 };

/* By type. */
static const int type_sizes[] = {0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8};

gboolean fp_exif_is_big_endian(FpSpan file)
{
    return fp_span_starts(file, "MM", 2);
}

static guint64 number(FpSpan file, guint64 at, int length)
{
    return fp_span_number(file, at, length, fp_exif_is_big_endian(file));
}

static int offset_size(FpSpan file)
{
    return number(file, 2, 2) == BIG_TIFF ? 8 : 4;
}

static guint64 entry_at(FpDirectory directory, int index)
{
    const int size = offset_size(directory.file);
    return directory.at + (size == 8 ? 8 : 2) + (guint64)index * (4 + 2 * size);
}

FpDirectory fp_exif_first(FpSpan file)
{
    return (FpDirectory){.file = file, .at = number(file, offset_size(file), offset_size(file))};
}

int fp_directory_size(FpDirectory directory)
{
    if (directory.at < HEADER)
        return 0;
    const guint64 size =
        number(directory.file, directory.at, offset_size(directory.file) == 8 ? 8 : 2);
    return (int)MIN(size, 4096);
}

FpField fp_directory_field(FpDirectory directory, int index)
{
    const FpSpan file = directory.file;
    const int width = offset_size(file);
    const guint64 at = entry_at(directory, index), value_at = at + 4 + width;
    FpField field = {.tag = (int)number(file, at, 2),
                     .type = (int)number(file, at + 2, 2),
                     .count = (guint32)number(file, at + 4, width)};

    const guint64 size = field.type < (int)G_N_ELEMENTS(type_sizes)
                             ? (guint64)field.count * type_sizes[field.type]
                             : 0;
    const FpSpan value =
        fp_span_part(file, size <= (guint64)width ? value_at : number(file, value_at, width), size);
    if (value.size == size)
        field.value = value;
    return field;
}

FpField fp_directory_find(FpDirectory directory, int tag)
{
    for (int i = 0, size = fp_directory_size(directory); i < size; i++) {
        const FpField field = fp_directory_field(directory, i);
        if (field.tag == tag)
            return field;
    }
    return (FpField){0};
}

static guint64 find_number(FpDirectory directory, int tag)
{
    const FpSpan value = fp_directory_find(directory, tag).value;
    return fp_span_number(value, 0, (int)MIN(value.size, 8), fp_exif_is_big_endian(directory.file));
}

FpDirectory fp_directory_child(FpDirectory directory, int tag)
{
    return (FpDirectory){.file = directory.file, .at = find_number(directory, tag)};
}

static void align(GByteArray *out)
{
    if (out->len % 2)
        fp_append(out, "", 1);
}

/* Adds to `entries`, and to `out` if the value is too long for its entry. */
static void put_field(GByteArray *entries, GByteArray *out, guint32 base, FpField field,
                      gboolean big_endian, gboolean swap)
{
    fp_append_number(entries, field.tag, 2, big_endian);
    fp_append_number(entries, field.type, 2, big_endian);
    fp_append_number(entries, field.count, 4, big_endian);

    GByteArray *home = field.value.size <= 4 ? entries : out;
    align(out);
    if (home == out)
        fp_append_number(entries, base + out->len, 4, big_endian);
    const gboolean is_pair = field.type == FP_FIELD_RATIONAL || field.type == SIGNED_RATIONAL;
    const gsize last = swap ? (is_pair ? 4 : type_sizes[field.type]) - 1 : 0;
    for (gsize i = 0; i < field.value.size; i++)
        fp_append(home, &field.value.data[i ^ last], 1);
    while (entries->len % ENTRY)
        fp_append(entries, "", 1);
}

static guint32 put_directory(const GByteArray *entries, GByteArray *out, guint32 base,
                             gboolean big_endian)
{
    align(out);
    const guint32 offset = base + out->len;
    fp_append_number(out, entries->len / ENTRY, 2, big_endian);
    fp_append(out, entries->data, entries->len);
    fp_append_number(out, 0, 4, big_endian);
    return offset;
}

typedef struct {
    GByteArray *out;
    guint32 base;
    gboolean big_endian, nameless;
} Copy;

static gboolean points_to_directory(int tag, int depth)
{
    return depth == 0 ? tag == FP_TAG_EXIF_DIRECTORY || tag == FP_TAG_GPS_DIRECTORY
                      : tag == TAG_INTEROPERABILITY_DIRECTORY;
}

gboolean fp_field_describes_photo(FpField field)
{
    return field.value.size &&
           ((field.type == FP_FIELD_ASCII && field.tag != TAG_INK_NAMES) ||
            field.tag == TAG_RATING || field.tag == TAG_RATING_PERCENT ||
            (field.tag >= TAG_WINDOWS_TITLE && field.tag <= TAG_WINDOWS_SUBJECT));
}

static gboolean is_copied(const Copy *copy, FpField field, int depth)
{
    if (!field.value.size || field.type > DOUBLE ||
        copy->out->len + field.value.size > MAX_COPY_SIZE)
        return FALSE;
    if (copy->nameless && (field.tag == FP_TAG_DOCUMENT_NAME || field.tag == FP_TAG_PAGE_NAME))
        return FALSE;
    return depth > 0 || fp_field_describes_photo(field);
}

/* Returns 0 if there is nothing to copy. A page is at depth 0. */
static guint32 copy_directory(const Copy *copy, FpDirectory directory, int depth)
{
    const gboolean swap = copy->big_endian != fp_exif_is_big_endian(directory.file);
    g_autoptr(GByteArray) entries = g_byte_array_new();

    for (int i = 0, last = -1, size = fp_directory_size(directory); i < size; i++) {
        const FpField field = fp_directory_field(directory, i);
        if (!points_to_directory(field.tag, depth)) {
            if (is_copied(copy, field, depth))
                put_field(entries, copy->out, copy->base, field, copy->big_endian, swap);
        } else if (depth < 2 && field.tag > last) {
            const guint32 child =
                copy_directory(copy, fp_directory_child(directory, field.tag), depth + 1);
            guint8 value[4];
            fp_set_number(value, child, 4, copy->big_endian);
            if (child)
                put_field(
                    entries, copy->out, copy->base,
                    (FpField){
                        .tag = field.tag, .type = FP_FIELD_LONG, .count = 1, .value = {value, 4}},
                    copy->big_endian, FALSE);
            last = field.tag;
        }
    }
    return entries->len ? put_directory(entries, copy->out, copy->base, copy->big_endian) : 0;
}

guint32 fp_directory_write(FpDirectory directory, GByteArray *out, guint32 base,
                           gboolean big_endian)
{
    return copy_directory(&(Copy){out, base, big_endian}, directory, 1);
}

static GByteArray *new_block(gboolean big_endian)
{
    GByteArray *block = g_byte_array_new();
    fp_append(block, big_endian ? "MM\0*\0\0\0\0" : "II*\0\0\0\0\0", HEADER);
    return block;
}

GBytes *fp_exif_from_page(FpDirectory page, gboolean nameless)
{
    const gboolean big_endian = fp_exif_is_big_endian(page.file);
    g_autoptr(GByteArray) block = new_block(big_endian);
    const guint32 first = copy_directory(&(Copy){block, 0, big_endian, nameless}, page, 0);

    fp_set_number(block->data + 4, first, 4, big_endian);
    return first ? g_byte_array_free_to_bytes(g_steal_pointer(&block)) : NULL;
}

GBytes *fp_exif_from_span(FpSpan span)
{
    for (gsize at = 0; at < 16; at++) {
        const FpSpan rest = fp_span_from(span, at);
        if (rest.size > HEADER &&
            (fp_span_starts(rest, "II*\0", 4) || fp_span_starts(rest, "MM\0*", 4)))
            return fp_span_copy(rest);
    }
    return NULL;
}

int fp_exif_orientation(GBytes *exif)
{
    const guint64 orientation = find_number(fp_exif_first(fp_span(exif)), FP_TAG_ORIENTATION);
    return orientation >= 1 && orientation <= 8 ? (int)orientation : 1;
}

gboolean fp_exif_says_adobe_rgb(GBytes *exif)
{
    const FpDirectory photo =
        fp_directory_child(fp_exif_first(fp_span(exif)), FP_TAG_EXIF_DIRECTORY);
    const FpDirectory rules = fp_directory_child(photo, TAG_INTEROPERABILITY_DIRECTORY);
    return fp_span_starts(fp_directory_find(rules, TAG_INTEROPERABILITY_INDEX).value, "R03", 3);
}

/* These two are for a block that is ours to change. */
static void set_number(FpDirectory directory, int tag, guint32 value)
{
    const FpField field = fp_directory_find(directory, tag);
    if (field.count == 1 && field.value.size && field.value.size <= 4)
        fp_set_number((guint8 *)field.value.data, value, (int)field.value.size,
                      fp_exif_is_big_endian(directory.file));
}

static void swap_resolutions(FpDirectory first)
{
    const FpSpan x = fp_directory_find(first, TAG_X_RESOLUTION).value;
    const FpSpan y = fp_directory_find(first, TAG_Y_RESOLUTION).value;
    guint8 kept[8];

    if (x.size == sizeof kept && y.size == sizeof kept) {
        memcpy(kept, x.data, sizeof kept);
        memmove((guint8 *)x.data, y.data, sizeof kept);
        memcpy((guint8 *)y.data, kept, sizeof kept);
    }
}

/* The thumbnail's directory follows the first. */
static void erase_thumbnail(FpDirectory first, GByteArray *block)
{
    const guint64 link_at = entry_at(first, fp_directory_size(first));
    const FpDirectory next = {.file = first.file, .at = number(first.file, link_at, 4)};
    const guint64 at = find_number(next, TAG_THUMBNAIL);
    const FpSpan thumbnail = fp_span_part(first.file, at, find_number(next, TAG_THUMBNAIL_SIZE));

    if (first.at >= HEADER && link_at + 4 <= block->len)
        memset(block->data + link_at, 0, 4);
    if (!fp_span_starts(thumbnail, "\xff\xd8", 2))
        return;
    if (at + thumbnail.size == block->len)
        g_byte_array_set_size(block, at);
    else
        memset(block->data + at, 0, thumbnail.size);
}

void fp_exif_update(GBytes **exif, int width, int height)
{
    const gboolean swapped = fp_exif_orientation(*exif) >= 5;
    GByteArray *block = g_bytes_unref_to_array(*exif);
    const FpDirectory first = fp_exif_first(fp_span_of_array(block));
    const FpDirectory photo = fp_directory_child(first, FP_TAG_EXIF_DIRECTORY);

    set_number(first, FP_TAG_ORIENTATION, 1);
    set_number(first, TAG_WIDTH, width);
    set_number(first, TAG_HEIGHT, height);
    set_number(photo, TAG_PIXEL_WIDTH, width);
    set_number(photo, TAG_PIXEL_HEIGHT, height);
    if (swapped)
        swap_resolutions(first);
    erase_thumbnail(first, block);
    *exif = g_byte_array_free_to_bytes(block);
}

/* The block gets a new first directory at its end. `field` has big-endian numbers. */
static void add_field(GBytes **exif, FpField field)
{
    const FpDirectory first = fp_exif_first(fp_span(*exif));
    const gboolean big_endian = !*exif || fp_exif_is_big_endian(first.file);
    if (fp_directory_find(first, field.tag).tag)
        return;

    GByteArray *block = *exif ? g_byte_array_new() : new_block(big_endian);
    fp_append_span(block, first.file);
    g_autoptr(GByteArray) entries = g_byte_array_new();
    const int size = fp_directory_size(first);
    int before = 0;
    while (before < size && fp_directory_field(first, before).tag < field.tag)
        before++;

    const FpSpan old = fp_span_part(first.file, entry_at(first, 0), (guint64)size * ENTRY);
    fp_append_span(entries, fp_span_part(old, 0, MIN(before, (int)old.size / ENTRY) * ENTRY));
    put_field(entries, block, 0, field, big_endian, !big_endian);
    fp_append_span(entries, fp_span_from(old, (guint64)before * ENTRY));
    const guint32 offset = put_directory(entries, block, 0, big_endian);
    fp_set_number(block->data + 4, offset, 4, big_endian);

    g_bytes_unref(*exif);
    *exif = g_byte_array_free_to_bytes(block);
}

gboolean fp_exif_add_text(GBytes **exif, int tag, const char *text)
{
    const gsize size = strlen(text) + 1;
    add_field(exif, (FpField){.tag = tag,
                              .type = FP_FIELD_ASCII,
                              .count = size,
                              .value = {(const guint8 *)text, size}});
    return fp_span_starts(fp_directory_find(fp_exif_first(fp_span(*exif)), tag).value, text, size);
}

void fp_exif_add_resolution(GBytes **exif, double x_dpi, double y_dpi)
{
    if (fp_directory_find(fp_exif_first(fp_span(*exif)), TAG_X_RESOLUTION).tag)
        return;

    for (int axis = 0; axis < 2; axis++) {
        guint8 ratio[8];
        fp_set_number(ratio, (guint32)lround(MIN(axis ? y_dpi : x_dpi, 1e8) * 10), 4, TRUE);
        fp_set_number(ratio + 4, 10, 4, TRUE);
        add_field(exif, (FpField){.tag = TAG_X_RESOLUTION + axis,
                                  .type = FP_FIELD_RATIONAL,
                                  .count = 1,
                                  .value = {ratio, 8}});
    }
    add_field(exif, (FpField){.tag = TAG_RESOLUTION_UNIT,
                              .type = FP_FIELD_SHORT,
                              .count = 1,
                              .value = {(guint8[]){0, INCHES}, 2}});
}

static double find_ratio(FpDirectory directory, int tag)
{
    const FpSpan value = fp_directory_find(directory, tag).value;
    const gboolean big_endian = fp_exif_is_big_endian(directory.file);
    const guint64 denominator = fp_span_number(value, 4, 4, big_endian);
    return denominator ? (double)fp_span_number(value, 0, 4, big_endian) / (double)denominator : 0;
}

void fp_exif_resolution(GBytes *exif, double *x_dpi, double *y_dpi)
{
    const FpDirectory first = fp_exif_first(fp_span(exif));
    const guint64 unit = find_number(first, TAG_RESOLUTION_UNIT);
    const double per_inch = unit == CENTIMETRES ? 2.54 : unit != NO_UNIT;

    *x_dpi = find_ratio(first, TAG_X_RESOLUTION) * per_inch;
    *y_dpi = find_ratio(first, TAG_Y_RESOLUTION) * per_inch;
}
