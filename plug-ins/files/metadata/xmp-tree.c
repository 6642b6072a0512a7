#include "plug-ins/files/metadata/xmp-tree.h"

#include <libxml/parser.h>
#include <libxml/xmlsave.h>
#include <string.h>

/* Libxml2 is told to take long texts, which also lifts its limit on depth. */
#define DEEPEST 100

static gboolean
is_named (const xmlNode *node, const char *space, const char *name)
{
  return (node->type == XML_ELEMENT_NODE || node->type == XML_ATTRIBUTE_NODE)
         && node->ns && xmlStrEqual (node->ns->href, BAD_CAST space)
         && xmlStrEqual (node->name, BAD_CAST name);
}

xmlNode *
anneal_xml_find (const xmlNode *parent, const char *space, const char *name)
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

xmlNode *
anneal_xml_rdf (const xmlDoc *document)
{
  xmlNode *root = xmlDocGetRootElement (document),
          *rdf = !root || is_named (root, RDF, "RDF")
                     ? root
                     : anneal_xml_find (root, RDF, "RDF");
  return rdf && rdf->type == XML_ELEMENT_NODE ? rdf : NULL;
}

xmlNode *
anneal_xml_fields (xmlNode *structure)
{
  xmlNode *inner = anneal_xml_find (structure, RDF, "Description");
  return inner ? inner : structure;
}

xmlNode *
anneal_xml_find_property (const xmlDoc *document, const char *space,
                          const char *name)
{
  xmlNode *found = NULL;
  for (xmlNode *each = anneal_xml_rdf (document)->children; each && !found;
       each = each->next)
    found = anneal_xml_find (each, space, name);
  return found;
}

void
anneal_xml_remove (xmlNode *node)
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

xmlDoc *
anneal_xml_parse_text (const char *text, gsize size)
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
  return document && anneal_xml_rdf (document)
                 && is_shallow (xmlDocGetRootElement (document), 0)
             ? g_steal_pointer (&document)
             : NULL;
}

xmlDoc *
anneal_xml_parse (GBytes *xmp)
{
  return anneal_xml_parse_text ((const char *)anneal_bytes_data (xmp),
                                g_bytes_get_size (xmp));
}

GBytes *
anneal_xml_serialise (xmlDoc *document)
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

char *
anneal_xml_text (const xmlNode *node)
{
  xmlChar *content = node ? xmlNodeGetContent (node) : NULL;
  char *text = g_strdup (content ? (char *)content : "");
  xmlFree (content);
  return text;
}

xmlNode *
anneal_xml_add (xmlNode *parent, const char *space, const char *prefix,
                const char *name, const char *text)
{
  xmlNode *node = xmlNewTextChild (parent, NULL, BAD_CAST name, BAD_CAST text);
  xmlNs *known = xmlSearchNsByHref (parent->doc, parent, BAD_CAST space);
  xmlSetNs (node, known && known->prefix
                      ? known
                      : xmlNewNs (node, BAD_CAST space, BAD_CAST prefix));
  return node;
}

xmlNode *
anneal_xml_add_description (const xmlDoc *document)
{
  xmlNode *rdf = anneal_xml_rdf (document);
  g_autofree char *about = anneal_xml_text (anneal_xml_find (
      anneal_xml_find (rdf, RDF, "Description"), RDF, "about"));
  xmlNode *description = anneal_xml_add (rdf, RDF, "rdf", "Description", NULL);
  xmlSetNsProp (description, description->ns, BAD_CAST "about",
                BAD_CAST about);
  return description;
}

double
anneal_xml_number (const xmlNode *node)
{
  g_autofree char *text = anneal_xml_text (node);
  return g_ascii_strtod (text, NULL);
}

const char *
anneal_xml_spell (char *room, double number)
{
  return g_ascii_formatd (room, G_ASCII_DTOSTR_BUF_SIZE, "%.10g", number);
}

void
anneal_xml_set_text (xmlNode *node, const char *text)
{
  if (!node)
    return;
  xmlChar *escaped = xmlEncodeSpecialChars (node->doc, BAD_CAST text);
  xmlNodeSetContent (node, escaped);
  xmlFree (escaped);
}

void
anneal_xml_set_number (xmlNode *node, double number)
{
  char room[G_ASCII_DTOSTR_BUF_SIZE];
  anneal_xml_set_text (node, anneal_xml_spell (room, number));
}
