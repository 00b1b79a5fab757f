/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The operations that take a recipe. */
#include "recipe-operation.h"

#include <glib/gi18n-lib.h>

#include "common/controls.h"
#include "description.h"
#include "uncrop.h"

enum { PROP_RECIPE = 1, PROP_ERROR, PROP_AS_MERGED };

typedef struct {
    FpOperation parent;
    char *text;
    gboolean as_merged;
} RecipeOperation;

static void set_property(GObject *object, guint id, const GValue *value,
                         G_GNUC_UNUSED GParamSpec *spec)
{
    RecipeOperation *self = (RecipeOperation *)object;
    GError *error = NULL;

    if (id == PROP_ERROR) {
        fp_operation_set_error(&self->parent, value);
        return;
    }
    if (id == PROP_AS_MERGED) {
        gboolean before = self->as_merged;
        self->as_merged = g_value_get_boolean(value);
        fp_operation_set_clipping(&self->parent, self->as_merged);
        if (self->as_merged != before)
            fp_set_uncropped(GEGL_OPERATION(self)->node, self->as_merged);
        return;
    }
    g_free(self->text);
    self->text = g_value_dup_string(value);

    FpRecipe *recipe = fp_recipe_parse(self->text ? self->text : "", &error);
    if (recipe)
        fp_operation_set_recipe(&self->parent, recipe);
    else
        fp_operation_set_failure(&self->parent, error);
}

static void get_property(GObject *object, guint id, GValue *value, G_GNUC_UNUSED GParamSpec *spec)
{
    RecipeOperation *self = (RecipeOperation *)object;

    if (id == PROP_RECIPE)
        g_value_set_string(value, self->text);
    else if (id == PROP_AS_MERGED)
        g_value_set_boolean(value, self->as_merged);
    else
        fp_operation_get_error(&self->parent, value);
}

/* From an XCF, GIMP sets the properties first and connects the node afterwards. */
static void on_node_invalidated(GeglNode *node, G_GNUC_UNUSED const GeglRectangle *rectangle,
                                gpointer operation)
{
    if (((RecipeOperation *)operation)->as_merged)
        fp_set_uncropped(node, TRUE);
}

static void attach(GeglOperation *operation)
{
    GEGL_OPERATION_CLASS(g_type_class_peek(FP_TYPE_OPERATION))->attach(operation);
    g_signal_connect_object(operation->node, "invalidated", G_CALLBACK(on_node_invalidated),
                            operation, 0);
}

static void finalize(GObject *object)
{
    g_free(((RecipeOperation *)object)->text);
    G_OBJECT_CLASS(g_type_class_peek(FP_TYPE_OPERATION))->finalize(object);
}

static void class_init(gpointer klass, gpointer data)
{
    GObjectClass *object_class = klass;
    guint maps = GPOINTER_TO_UINT(data);
    GParamSpec *recipe =
        g_param_spec_string("recipe", _("Recipe"), _(FP_RECIPE_HELP), FP_DEFAULT_RECIPE,
                            G_PARAM_READWRITE | G_PARAM_CONSTRUCT);

    object_class->set_property = set_property;
    object_class->get_property = get_property;
    object_class->finalize = finalize;
    GEGL_OPERATION_CLASS(klass)->attach = attach;

    gegl_param_spec_set_property_key(recipe, "multiline", "true");
    g_object_class_install_property(object_class, PROP_RECIPE, recipe);
    fp_operation_class_install_error(klass, PROP_ERROR);
    if (!maps)
        g_object_class_install_property(
            object_class, PROP_AS_MERGED,
            g_param_spec_boolean(
                "as-merged", _("As if merged"),
                _("Give the pixels that the plug-in would write: see the whole layer under a "
                  "selection, and keep to the layer’s range of values"),
                FALSE, G_PARAM_READWRITE));
    fp_operation_class_describe(klass, maps ? "guided" : "recipe", _("Recipe"), _(FP_CHAIN_HELP),
                                maps);
}

static void register_type(const char *name, guint maps)
{
    GTypeInfo info = {.class_size = sizeof(FpOperationClass),
                      .class_init = class_init,
                      .class_data = GUINT_TO_POINTER(maps),
                      .instance_size = sizeof(RecipeOperation)};

    g_type_register_static(FP_TYPE_OPERATION, name, &info, 0);
}

void fp_recipe_operations_register(void)
{
    register_type("FpOperation-recipe", 0);
    register_type("FpOperation-guided", FP_ALL_MAPS);
}
