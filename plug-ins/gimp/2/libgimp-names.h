/* GIMP 2.10 knows images and items by their numbers. */
#pragma once

#include <libgimp/gimp.h>

typedef gint32 AnnealImageId;
typedef gint32 AnnealItemId;

#define ANNEAL_NO_ID (-1)
#define ANNEAL_ID_TO_POINTER GINT_TO_POINTER
#define ANNEAL_POINTER_TO_ID GPOINTER_TO_INT

#define anneal_pdb_error gimp_get_pdb_error
#define anneal_pdb_status gimp_get_pdb_status
#define anneal_init_ui() gimp_ui_init ("anneal", FALSE)
#define anneal_has_menu_display() (gimp_default_display () > 0)

#define gimp_drawable_get_height gimp_drawable_height
#define gimp_drawable_get_offsets gimp_drawable_offsets
#define gimp_drawable_get_width gimp_drawable_width
#define gimp_image_get_base_type gimp_image_base_type
#define gimp_image_get_height gimp_image_height
#define gimp_image_get_width gimp_image_width
#define gimp_item_get_id(item) (item)
#define gimp_parasite_get_data(parasite, size) \
  (*(size) = gimp_parasite_data_size (parasite), gimp_parasite_data (parasite))

#define GIMP_PRECISION_U8_NON_LINEAR GIMP_PRECISION_U8_GAMMA
#define GIMP_PRECISION_U16_NON_LINEAR GIMP_PRECISION_U16_GAMMA
#define GIMP_PRECISION_FLOAT_NON_LINEAR GIMP_PRECISION_FLOAT_GAMMA
