#include "plug-ins/files/metadata/xmp.h"

#include "config.h"

#include <libxml/parser.h>
#include <libxml/xmlsave.h>
#include <string.h>

#define RDF "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
#define BASIC "http://ns.adobe.com/xap/1.0/"
#define MANAGEMENT BASIC "mm/"
#define EVENT BASIC "sType/ResourceEvent#"
#define DIMENSIONS BASIC "sType/Dimensions#"
#define NOTE "http://ns.adobe.com/xmp/note/"
#define TIFF "http://ns.adobe.com/tiff/1.0/"
#define EXIF "http://ns.adobe.com/exif/1.0/"
#define AREA "http://ns.adobe.com/xmp/sType/Area#"
#define MWG_REGIONS "http://www.metadataworkinggroup.com/schemas/regions/"
#define MICROSOFT_REGION "http://ns.microsoft.com/photo/1.2/t/Region#"
#define CONTAINER_ITEM "http://ns.google.com/photos/1.0/container/item/"
#define IPTC "http://iptc.org/std/Iptc4xmpExt/2008-02-29/"

#define EMPTY_TREE                                               \
  "<x:xmpmeta xmlns:x='adobe:ns:meta/'><rdf:RDF xmlns:rdf='" RDF \
  "'/></x:xmpmeta>"
#define EMPTY_PACKET                                                          \
  "<?xpacket begin='\xef\xbb\xbf' id='W5M0MpCehiHzreSzNTczkc9d'?>" EMPTY_TREE \
  "<?xpacket end='w'?>"

/* Libxml2 is told to take long texts, which also lifts its limit on depth. */
#define DEEPEST 100

G_DEFINE_AUTOPTR_CLEANUP_FUNC (xmlDoc, xmlFreeDoc)

static gboolean
is_named (const xmlNode *node, const char *space, const char *name)
{
  return (node->type == XML_ELEMENT_NODE || node->type == XML_ATTRIBUTE_NODE)
         && node->ns && xmlStrEqual (node->ns->href, BAD_CAST space)
         && xmlStrEqual (node->name, BAD_CAST name);
}

/* RDF writes a property as an attribute or as an element, and libxml2 lets
 * both be handled as nodes.  PARENT may be NULL. */
static xmlNode *
find (const xmlNode *parent, const char *space, const char *name)
{
  if (!parent || parent->type != XML_ELEMENT_NODE)
    return NULL;
  for (xmlAttr *each = parent->properties; each; each = each->next)
    if (is_named ((xmlNode *)each, space, name))
      return (xmlNode *)each;
  for (xmlNode *each = parent->children; each; each = each->next)
    if (is_named (each, space, name))
      return each;
  return NULL;
}

static xmlNode *
rdf_of (const xmlDoc *document)
{
  xmlNode *root = xmlDocGetRootElement (document),
          *rdf = !root || is_named (root, RDF, "RDF")
                     ? root
                     : find (root, RDF, "RDF");
  return rdf && rdf->type == XML_ELEMENT_NODE ? rdf : NULL;
}

/* The fields of a structure may stand within one more element. */
static xmlNode *
fields_of (xmlNode *structure)
{
  xmlNode *inner = find (structure, RDF, "Description");
  return inner ? inner : structure;
}

static xmlNode *
find_property (const xmlDoc *document, const char *space, const char *name)
{
  xmlNode *found = NULL;
  for (xmlNode *each = rdf_of (document)->children; each && !found;
       each = each->next)
    found = find (each, space, name);
  return found;
}

static void
remove_node (xmlNode *node)
{
  xmlUnlinkNode (node);
  xmlFreeNode (node);
}

static gboolean
is_shallow (xmlNode *node, int depth)
{
  for (xmlNode *child = xmlFirstElementChild (node); child;
       child = xmlNextElementSibling (child))
    if (depth == DEEPEST || !is_shallow (child, depth + 1))
      return FALSE;
  return TRUE;
}

static void
ignore_complaint (gpointer data G_GNUC_UNUSED,
                  const char *format G_GNUC_UNUSED, ...)
{
}

static xmlDoc *
parse_text (const char *text, gsize size)
{
  /* Writers pad a packet with zeros.  XMP has no DTD, and one could make a few
   * bytes into very many. */
  const gsize length = size > 0 && size < G_MAXINT ? strnlen (text, size) : 0;
  if (length == 0 || g_strstr_len (text, (gssize)length, "<!DOCTYPE"))
    return NULL;
  xmlSetGenericErrorFunc (NULL, ignore_complaint);
  g_autoptr (xmlDoc) document
      = xmlReadMemory (text, (int)length, NULL, "UTF-8",
                       XML_PARSE_NONET | XML_PARSE_HUGE | XML_PARSE_NOERROR
                           | XML_PARSE_NOWARNING | XML_PARSE_IGNORE_ENC);
  return document && rdf_of (document)
                 && is_shallow (xmlDocGetRootElement (document), 0)
             ? g_steal_pointer (&document)
             : NULL;
}

static xmlDoc *
parse (GBytes *xmp)
{
  return parse_text ((const char *)anneal_bytes_data (xmp),
                     g_bytes_get_size (xmp));
}

static GBytes *
serialise (xmlDoc *document)
{
  xmlBuffer *buffer = xmlBufferCreate ();
  xmlSaveCtxt *saver = xmlSaveToBuffer (buffer, "UTF-8", XML_SAVE_NO_DECL);
  xmlSaveDoc (saver, document);
  xmlSaveClose (saver);
  /* Without the line break at its end. */
  GBytes *bytes = g_bytes_new (xmlBufferContent (buffer),
                               MAX (xmlBufferLength (buffer) - 1, 0));
  xmlBufferFree (buffer);
  return bytes;
}

static char *
text_of (const xmlNode *node)
{
  xmlChar *content = node ? xmlNodeGetContent (node) : NULL;
  char *text = g_strdup (content ? (char *)content : "");
  xmlFree (content);
  return text;
}

/* Adds the element PREFIX:NAME, with TEXT unless that is NULL. */
static xmlNode *
add (xmlNode *parent, const char *space, const char *prefix, const char *name,
     const char *text)
{
  xmlNode *node = xmlNewTextChild (parent, NULL, BAD_CAST name, BAD_CAST text);
  xmlNs *known = xmlSearchNsByHref (parent->doc, parent, BAD_CAST space);
  xmlSetNs (node, known && known->prefix
                      ? known
                      : xmlNewNs (node, BAD_CAST space, BAD_CAST prefix));
  return node;
}

/* All descriptions of a packet must be about the same thing. */
static xmlNode *
add_description (const xmlDoc *document)
{
  xmlNode *rdf = rdf_of (document);
  g_autofree char *about
      = text_of (find (find (rdf, RDF, "Description"), RDF, "about"));
  xmlNode *description = add (rdf, RDF, "rdf", "Description", NULL);
  xmlSetNsProp (description, description->ns, BAD_CAST "about",
                BAD_CAST about);
  return description;
}

gboolean
anneal_xmp_has_thumbnail (GBytes *xmp)
{
  return anneal_bytes_contain (xmp, BASIC "g/img/")
         && anneal_bytes_contain (xmp, ":Thumbnails>");
}

static xmlNode *
find_history (const xmlDoc *document)
{
  xmlNode *history = find_property (document, MANAGEMENT, "History");
  if (!history)
    {
      xmlNode *description = add_description (document);
      xmlNewNs (description, BAD_CAST MANAGEMENT, BAD_CAST "xmpMM");
      history = add (description, MANAGEMENT, "xmpMM", "History", NULL);
    }
  if (history->type != XML_ELEMENT_NODE)
    return NULL;
  xmlNode *list = xmlFirstElementChild (history);
  return list ? list : add (history, RDF, "rdf", "Seq", NULL);
}

GBytes *
anneal_xmp_add_history (GBytes *xmp, const char *recipe)
{
  g_autoptr (xmlDoc) document
      = xmp ? parse (xmp) : parse_text (EMPTY_PACKET, strlen (EMPTY_PACKET));
  xmlNode *history = document ? find_history (document) : NULL;
  if (!history)
    return NULL;
  g_autoptr (GDateTime) now = g_date_time_new_now_local ();
  g_autofree char *when = g_date_time_format (now, "%Y-%m-%dT%H:%M:%S%:z");
  xmlNode *event = add (history, RDF, "rdf", "li", NULL);
  xmlSetNsProp (event, event->ns, BAD_CAST "parseType", BAD_CAST "Resource");
  xmlNewNs (event, BAD_CAST EVENT, BAD_CAST "stEvt");
  add (event, EVENT, "stEvt", "action", "edited");
  add (event, EVENT, "stEvt", "parameters", recipe);
  add (event, EVENT, "stEvt", "softwareAgent", PACKAGE_STRING);
  add (event, EVENT, "stEvt", "when", when);
  remove_node (find_property (document, BASIC, "Thumbnails"));
  return serialise (document);
}

typedef struct
{
  AnnealTurn turn;
  int width, height;
} Turning;

static double
number_of (const xmlNode *node)
{
  g_autofree char *text = text_of (node);
  return g_ascii_strtod (text, NULL);
}

static const char *
spell (char *room, double number)
{
  return g_ascii_formatd (room, G_ASCII_DTOSTR_BUF_SIZE, "%.10g", number);
}

static void
set_text (xmlNode *node, const char *text)
{
  if (!node)
    return;
  xmlChar *escaped = xmlEncodeSpecialChars (node->doc, BAD_CAST text);
  xmlNodeSetContent (node, escaped);
  xmlFree (escaped);
}

static void
set_number (xmlNode *node, double number)
{
  char room[G_ASCII_DTOSTR_BUF_SIZE];
  set_text (node, spell (room, number));
}

static void
swap (xmlNode *a, xmlNode *b)
{
  if (!a || !b)
    return;
  g_autofree char *first = text_of (a), *second = text_of (b);
  set_text (a, second);
  set_text (b, first);
}

/* The Metadata Working Group gives the centre of an area. */
static void
turn_mwg_area (xmlNode *fields, AnnealTurn turn, double width, double height)
{
  xmlNode *x = find (fields, AREA, "x"), *y = find (fields, AREA, "y");
  if (!x || !y)
    return;
  g_autofree char *unit = text_of (find (fields, AREA, "unit"));
  const gboolean in_pixels = strcmp (unit, "pixel") == 0;
  const AnnealArea centre = anneal_turn_area (
      turn, (AnnealArea){ .x = number_of (x), .y = number_of (y) },
      in_pixels ? width : 1, in_pixels ? height : 1);
  set_number (x, centre.x);
  set_number (y, centre.y);
  if (turn.transposes)
    swap (find (fields, AREA, "w"), find (fields, AREA, "h"));
}

/* IPTC gives the corner of a rectangle, the centre of a circle, or the
 * vertices of a polygon.  WIDTH and HEIGHT are the picture's in its unit. */
static void
turn_iptc_boundary (xmlNode *fields, AnnealTurn turn, double width,
                    double height)
{
  xmlNode *x = find (fields, IPTC, "rbX"), *y = find (fields, IPTC, "rbY"),
          *w = find (fields, IPTC, "rbW"), *h = find (fields, IPTC, "rbH");
  const AnnealArea area
      = anneal_turn_area (turn,
                          (AnnealArea){ number_of (x), number_of (y),
                                        number_of (w), number_of (h) },
                          width, height);
  set_number (x, area.x);
  set_number (y, area.y);
  if (turn.transposes)
    swap (w, h);
}

static void
turn_microsoft_rectangle (xmlNode *rectangle, AnnealTurn turn)
{
  g_autofree char *text = text_of (rectangle);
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
  g_autofree char *turned = g_strjoin (
      ", ", spell (room[0], area.x), spell (room[1], area.y),
      spell (room[2], area.width), spell (room[3], area.height), NULL);
  set_text (rectangle, turned);
}

/* IN_PIXELS is the unit of the IPTC boundary that NODE is part of. */
static void
turn_regions (xmlNode *node, const Turning *by, gboolean in_pixels)
{
  xmlNode *unit = find (node, IPTC, "rbUnit");
  if (unit)
    {
      g_autofree char *name = text_of (unit);
      in_pixels = strcmp (name, "pixel") == 0;
    }
  turn_mwg_area (node, by->turn, by->width, by->height);
  turn_iptc_boundary (node, by->turn, in_pixels ? by->width : 1,
                      in_pixels ? by->height : 1);
  turn_microsoft_rectangle (find (node, MICROSOFT_REGION, "Rectangle"),
                            by->turn);
  if (by->turn.transposes)
    {
      xmlNode *size
          = fields_of (find (node, MWG_REGIONS, "AppliedToDimensions")),
          *radius = find (node, IPTC, "rbRx");
      swap (find (size, DIMENSIONS, "w"), find (size, DIMENSIONS, "h"));
      /* A relative radius is a share of the width. */
      if (!in_pixels)
        set_number (radius, number_of (radius) * by->width / by->height);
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
  g_autoptr (xmlDoc) document = parse (xmp);
  if (!document)
    return NULL;
  set_text (find_property (document, TIFF, "Orientation"), "1");
  for (gsize i = 0; turn.transposes && i < G_N_ELEMENTS (pairs); i++)
    swap (find_property (document, pairs[i][0], pairs[i][1]),
          find_property (document, pairs[i][0], pairs[i][2]));
  turn_regions (rdf_of (document), &(Turning){ turn, width, height }, FALSE);
  return serialise (document);
}

static gboolean
change_length (xmlNode *node, double old, double new)
{
  xmlNode *length = find (node, CONTAINER_ITEM, "Length");
  gboolean is_found = length && number_of (length) == old;
  if (is_found)
    set_number (length, new);
  for (xmlNode *child = xmlFirstElementChild (node); child && !is_found;
       child = xmlNextElementSibling (child))
    is_found = change_length (child, old, new);
  return is_found;
}

GBytes *
anneal_xmp_change_length (GBytes *xmp, guint64 old, guint64 new)
{
  g_autoptr (xmlDoc) document = parse (xmp);
  return document
                 && change_length (rdf_of (document), (double)old, (double)new)
             ? serialise (document)
             : NULL;
}

GBytes *
anneal_xmp_join (GBytes *xmp, GBytes *extended)
{
  g_autoptr (xmlDoc) document = parse (xmp), more = parse (extended);
  if (!document || !more)
    return NULL;
  remove_node (find_property (document, NOTE, "HasExtendedXMP"));
  for (xmlNode *each = xmlFirstElementChild (rdf_of (more)); each;
       each = xmlNextElementSibling (each))
    xmlAddChild (rdf_of (document), xmlDocCopyNode (each, document, 1));
  return serialise (document);
}

/* About what NODE takes when it is written. */
static gsize
weigh (xmlNode *node)
{
  xmlBuffer *buffer = xmlBufferCreate ();
  xmlNodeDump (buffer, node->doc, node, 0, 0);
  const gsize size = xmlBufferLength (buffer);
  xmlBufferFree (buffer);
  return size;
}

typedef struct
{
  xmlNode *node;
  gsize size;
} Property;

static int
largest_first (gconstpointer a, gconstpointer b)
{
  const gsize first = ((const Property *)a)->size,
              second = ((const Property *)b)->size;
  return (first < second) - (first > second);
}

static GArray *
list_properties (const xmlDoc *document)
{
  GArray *list = g_array_new (FALSE, FALSE, sizeof (Property));
  for (xmlNode *description = xmlFirstElementChild (rdf_of (document));
       description; description = xmlNextElementSibling (description))
    {
      for (xmlAttr *each = description->properties; each; each = each->next)
        if (each->ns && !xmlStrEqual (each->ns->href, BAD_CAST RDF))
          g_array_append_vals (
              list, &(Property){ (xmlNode *)each, weigh ((xmlNode *)each) },
              1);
      for (xmlNode *each = xmlFirstElementChild (description); each;
           each = xmlNextElementSibling (each))
        g_array_append_vals (list, &(Property){ each, weigh (each) }, 1);
    }
  g_array_sort (list, largest_first);
  return list;
}

char *
anneal_xmp_digest (GBytes *extended)
{
  g_autofree char *digest
      = g_compute_checksum_for_bytes (G_CHECKSUM_MD5, extended);
  return g_ascii_strup (digest, -1);
}

GBytes *
anneal_xmp_split (GBytes *xmp, gsize most, GBytes **extended)
{
  g_autoptr (xmlDoc) document = parse (xmp),
                     more = parse_text (EMPTY_TREE, strlen (EMPTY_TREE));
  if (!document)
    return NULL;
  remove_node (find_property (document, NOTE, "HasExtendedXMP"));
  xmlNode *digest = add (add_description (document), NOTE, "xmpNote",
                         "HasExtendedXMP", "00000000000000000000000000000000"),
          *moved = add_description (more);
  g_autoptr (GArray) properties = list_properties (document);
  g_autoptr (GBytes) rest = serialise (document);
  for (guint i = 0; i < properties->len && g_bytes_get_size (rest) > most;
       anneal_bytes_replace (&rest, serialise (document)))
    for (gssize excess = (gssize)(g_bytes_get_size (rest) - most);
         excess > 0 && i < properties->len; i++)
      {
        const Property *each = &g_array_index (properties, Property, i);
        if (each->node == digest)
          continue;
        if (each->node->type == XML_ELEMENT_NODE)
          xmlAddChild (moved, xmlDocCopyNode (each->node, more, 1));
        else
          {
            g_autofree char *text = text_of (each->node);
            add (moved, (const char *)each->node->ns->href,
                 (const char *)each->node->ns->prefix,
                 (const char *)each->node->name, text);
          }
        excess -= (gssize)each->size;
        remove_node (each->node);
      }
  if (g_bytes_get_size (rest) > most)
    return NULL;
  *extended = serialise (more);
  g_autofree char *name = anneal_xmp_digest (*extended);
  set_text (digest, name);
  return serialise (document);
}
