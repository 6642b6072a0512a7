/* Sizes and regions in XMP, when the picture is turned. */
#include "plug-ins/files/metadata/xmp-tree.h"
#include "plug-ins/files/metadata/xmp.h"

#include <string.h>

#define DIMENSIONS BASIC "sType/Dimensions#"
#define TIFF "http://ns.adobe.com/tiff/1.0/"
#define EXIF "http://ns.adobe.com/exif/1.0/"
#define AREA "http://ns.adobe.com/xmp/sType/Area#"
#define MWG_REGIONS "http://www.metadataworkinggroup.com/schemas/regions/"
#define MICROSOFT_REGION "http://ns.microsoft.com/photo/1.2/t/Region#"
#define IPTC "http://iptc.org/std/Iptc4xmpExt/2008-02-29/"

typedef struct
{
  AnnealTurn turn;
  int width, height;
} Turning;

static void
swap (xmlNode *a, xmlNode *b)
{
  if (!a || !b)
    return;
  g_autofree char *first = anneal_xml_text (a), *second = anneal_xml_text (b);
  anneal_xml_set_text (a, second);
  anneal_xml_set_text (b, first);
}

/* The Metadata Working Group gives the centre of an area. */
static void
turn_mwg_area (xmlNode *fields, AnnealTurn turn, double width, double height)
{
  xmlNode *x = anneal_xml_find (fields, AREA, "x"),
          *y = anneal_xml_find (fields, AREA, "y");
  if (!x || !y)
    return;
  g_autofree char *unit
      = anneal_xml_text (anneal_xml_find (fields, AREA, "unit"));
  const gboolean in_pixels = strcmp (unit, "pixel") == 0;
  const AnnealArea centre = anneal_turn_area (
      turn,
      (AnnealArea){ .x = anneal_xml_number (x), .y = anneal_xml_number (y) },
      in_pixels ? width : 1, in_pixels ? height : 1);
  anneal_xml_set_number (x, centre.x);
  anneal_xml_set_number (y, centre.y);
  if (turn.transposes)
    swap (anneal_xml_find (fields, AREA, "w"),
          anneal_xml_find (fields, AREA, "h"));
}

/* IPTC gives the corner of a rectangle, the centre of a circle, or the
 * vertices of a polygon.  WIDTH and HEIGHT are the picture's in its unit. */
static void
turn_iptc_boundary (xmlNode *fields, AnnealTurn turn, double width,
                    double height)
{
  xmlNode *x = anneal_xml_find (fields, IPTC, "rbX"),
          *y = anneal_xml_find (fields, IPTC, "rbY"),
          *w = anneal_xml_find (fields, IPTC, "rbW"),
          *h = anneal_xml_find (fields, IPTC, "rbH");
  const AnnealArea area = anneal_turn_area (
      turn,
      (AnnealArea){ anneal_xml_number (x), anneal_xml_number (y),
                    anneal_xml_number (w), anneal_xml_number (h) },
      width, height);
  anneal_xml_set_number (x, area.x);
  anneal_xml_set_number (y, area.y);
  if (turn.transposes)
    swap (w, h);
}

static void
turn_microsoft_rectangle (xmlNode *rectangle, AnnealTurn turn)
{
  g_autofree char *text = anneal_xml_text (rectangle);
  g_auto (GStrv) parts = g_strsplit (text, ",", 5);
  if (g_strv_length (parts) != 4)
    return;
  const AnnealArea area
      = anneal_turn_area (turn,
                          (AnnealArea){ g_ascii_strtod (parts[0], NULL),
                                        g_ascii_strtod (parts[1], NULL),
                                        g_ascii_strtod (parts[2], NULL),
                                        g_ascii_strtod (parts[3], NULL) },
                          1, 1);
  char room[4][G_ASCII_DTOSTR_BUF_SIZE];
  g_autofree char *turned
      = g_strjoin (", ", anneal_xml_spell (room[0], area.x),
                   anneal_xml_spell (room[1], area.y),
                   anneal_xml_spell (room[2], area.width),
                   anneal_xml_spell (room[3], area.height), NULL);
  anneal_xml_set_text (rectangle, turned);
}

/* IN_PIXELS is the unit of the IPTC boundary that NODE is part of. */
static void
turn_regions (xmlNode *node, const Turning *by, gboolean in_pixels)
{
  xmlNode *unit = anneal_xml_find (node, IPTC, "rbUnit");
  if (unit)
    {
      g_autofree char *name = anneal_xml_text (unit);
      in_pixels = strcmp (name, "pixel") == 0;
    }
  turn_mwg_area (node, by->turn, by->width, by->height);
  turn_iptc_boundary (node, by->turn, in_pixels ? by->width : 1,
                      in_pixels ? by->height : 1);
  turn_microsoft_rectangle (
      anneal_xml_find (node, MICROSOFT_REGION, "Rectangle"), by->turn);
  if (by->turn.transposes)
    {
      xmlNode *size = anneal_xml_fields (
                  anneal_xml_find (node, MWG_REGIONS, "AppliedToDimensions")),
              *radius = anneal_xml_find (node, IPTC, "rbRx");
      swap (anneal_xml_find (size, DIMENSIONS, "w"),
            anneal_xml_find (size, DIMENSIONS, "h"));
      /* A relative radius is a share of the width. */
      if (!in_pixels)
        anneal_xml_set_number (radius, anneal_xml_number (radius) * by->width
                                           / by->height);
    }
  for (xmlNode *child = xmlFirstElementChild (node); child;
       child = xmlNextElementSibling (child))
    turn_regions (child, by, in_pixels);
}

GBytes *
anneal_xmp_turn (GBytes *xmp, AnnealTurn turn, int width, int height)
{
  static const char *const pairs[][3]
      = { { TIFF, "ImageWidth", "ImageLength" },
          { TIFF, "XResolution", "YResolution" },
          { EXIF, "PixelXDimension", "PixelYDimension" },
          { EXIF, "FocalPlaneXResolution", "FocalPlaneYResolution" } };
  g_autoptr (xmlDoc) document = anneal_xml_parse (xmp);
  if (!document)
    return NULL;
  anneal_xml_set_text (
      anneal_xml_find_property (document, TIFF, "Orientation"), "1");
  for (gsize i = 0; turn.transposes && i < G_N_ELEMENTS (pairs); i++)
    swap (anneal_xml_find_property (document, pairs[i][0], pairs[i][1]),
          anneal_xml_find_property (document, pairs[i][0], pairs[i][2]));
  turn_regions (anneal_xml_rdf (document), &(Turning){ turn, width, height },
                FALSE);
  return anneal_xml_serialise (document);
}
