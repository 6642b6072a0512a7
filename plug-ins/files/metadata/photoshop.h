/* Photoshop's image resources: paths, the copyright flag, IPTC and much else,
 * in TIFF and JPEG files.  RESOURCES may be NULL throughout. */
#pragma once

#include "plug-ins/files/io/bytes.h"
#include "plug-ins/files/pixels/turn.h"

enum
{
  ANNEAL_RESOURCE_IPTC = 1028,
  ANNEAL_RESOURCE_OLD_THUMBNAIL = 1033,
  ANNEAL_RESOURCE_THUMBNAIL = 1036
};

/* The data of the resource ID; or NULL. */
GBytes *anneal_photoshop_find (GBytes *resources, int id);

/* RESOURCES with DATA as the resource ID; without it, if DATA is NULL. */
GBytes *anneal_photoshop_set (GBytes *resources, int id, GBytes *data);

/* Whether they hold anything but IPTC. */
gboolean anneal_photoshop_has_more (GBytes *resources);

/* RESOURCES with their paths and resolution following the picture. */
GBytes *anneal_photoshop_turn (GBytes *resources, AnnealTurn turn);

/* The data of a thumbnail resource for a JPEG of that size. */
GBytes *anneal_photoshop_thumbnail (GBytes *jpeg, int width, int height);
