/* GIMP 3 knows images and items as objects, which libgimp keeps until the call
   ends. */
#pragma once

#include <libgimp/gimp.h>

typedef GimpImage *AnnealImageId;

/* Untyped, as in GIMP 2.10: one object is an item, a drawable and a layer. */
typedef gpointer AnnealItemId;

#define ANNEAL_NO_ID NULL
#define ANNEAL_ID_TO_POINTER(id) (id)
#define ANNEAL_POINTER_TO_ID(pointer) (pointer)

#define anneal_pdb_error() gimp_pdb_get_last_error (gimp_get_pdb ())
#define anneal_pdb_status() gimp_pdb_get_last_status (gimp_get_pdb ())
#define anneal_init_ui() gimp_ui_init ("anneal")
#define anneal_has_menu_display() (gimp_default_display () != NULL)
