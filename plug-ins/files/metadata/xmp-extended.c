/* XMP that is too long for one segment of a JPEG. */
#include "plug-ins/files/metadata/xmp-tree.h"
#include "plug-ins/files/metadata/xmp.h"

#include <string.h>

#define NOTE "http://ns.adobe.com/xmp/note/"

GBytes *
anneal_xmp_join (GBytes *xmp, GBytes *extended)
{
  g_autoptr (xmlDoc) document = anneal_xml_parse (xmp),
                     more = anneal_xml_parse (extended);
  if (!document || !more)
    return NULL;
  anneal_xml_remove (
      anneal_xml_find_property (document, NOTE, "HasExtendedXMP"));
  for (xmlNode *each = xmlFirstElementChild (anneal_xml_rdf (more)); each;
       each = xmlNextElementSibling (each))
    xmlAddChild (anneal_xml_rdf (document),
                 xmlDocCopyNode (each, document, 1));
  return anneal_xml_serialise (document);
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
  for (xmlNode *description = xmlFirstElementChild (anneal_xml_rdf (document));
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
  g_autoptr (xmlDoc) document = anneal_xml_parse (xmp),
                     more
                     = anneal_xml_parse_text (EMPTY_TREE, strlen (EMPTY_TREE));
  if (!document)
    return NULL;
  anneal_xml_remove (
      anneal_xml_find_property (document, NOTE, "HasExtendedXMP"));
  xmlNode *digest
      = anneal_xml_add (anneal_xml_add_description (document), NOTE, "xmpNote",
                        "HasExtendedXMP", "00000000000000000000000000000000"),
      *moved = anneal_xml_add_description (more);
  g_autoptr (GArray) properties = list_properties (document);
  g_autoptr (GBytes) rest = anneal_xml_serialise (document);
  for (guint i = 0; i < properties->len && g_bytes_get_size (rest) > most;
       anneal_bytes_replace (&rest, anneal_xml_serialise (document)))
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
            g_autofree char *text = anneal_xml_text (each->node);
            anneal_xml_add (moved, (const char *)each->node->ns->href,
                            (const char *)each->node->ns->prefix,
                            (const char *)each->node->name, text);
          }
        excess -= (gssize)each->size;
        anneal_xml_remove (each->node);
      }
  if (g_bytes_get_size (rest) > most)
    return NULL;
  *extended = anneal_xml_serialise (more);
  g_autofree char *name = anneal_xmp_digest (*extended);
  anneal_xml_set_text (digest, name);
  return anneal_xml_serialise (document);
}
