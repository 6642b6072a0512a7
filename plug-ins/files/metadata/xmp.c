#include "plug-ins/files/metadata/xmp.h"

#include "config.h"
#include "plug-ins/files/metadata/xmp-tree.h"

#include <string.h>

#define MANAGEMENT BASIC "mm/"
#define EVENT BASIC "sType/ResourceEvent#"
#define CONTAINER_ITEM "http://ns.google.com/photos/1.0/container/item/"

#define EMPTY_PACKET                                                          \
  "<?xpacket begin='\xef\xbb\xbf' id='W5M0MpCehiHzreSzNTczkc9d'?>" EMPTY_TREE \
  "<?xpacket end='w'?>"

gboolean
anneal_xmp_has_thumbnail (GBytes *xmp)
{
  return anneal_bytes_contain (xmp, BASIC "g/img/")
         && anneal_bytes_contain (xmp, ":Thumbnails>");
}

static xmlNode *
find_history (const xmlDoc *document)
{
  xmlNode *history
      = anneal_xml_find_property (document, MANAGEMENT, "History");
  if (!history)
    {
      xmlNode *description = anneal_xml_add_description (document);
      xmlNewNs (description, BAD_CAST MANAGEMENT, BAD_CAST "xmpMM");
      history
          = anneal_xml_add (description, MANAGEMENT, "xmpMM", "History", NULL);
    }
  if (history->type != XML_ELEMENT_NODE)
    return NULL;
  xmlNode *list = xmlFirstElementChild (history);
  return list ? list : anneal_xml_add (history, RDF, "rdf", "Seq", NULL);
}

GBytes *
anneal_xmp_add_history (GBytes *xmp, const char *recipe)
{
  g_autoptr (xmlDoc) document
      = xmp ? anneal_xml_parse (xmp)
            : anneal_xml_parse_text (EMPTY_PACKET, strlen (EMPTY_PACKET));
  xmlNode *history = document ? find_history (document) : NULL;
  if (!history)
    return NULL;
  g_autoptr (GDateTime) now = g_date_time_new_now_local ();
  g_autofree char *when = g_date_time_format (now, "%Y-%m-%dT%H:%M:%S%:z");
  xmlNode *event = anneal_xml_add (history, RDF, "rdf", "li", NULL);
  xmlSetNsProp (event, event->ns, BAD_CAST "parseType", BAD_CAST "Resource");
  xmlNewNs (event, BAD_CAST EVENT, BAD_CAST "stEvt");
  anneal_xml_add (event, EVENT, "stEvt", "action", "edited");
  anneal_xml_add (event, EVENT, "stEvt", "parameters", recipe);
  anneal_xml_add (event, EVENT, "stEvt", "softwareAgent", PACKAGE_STRING);
  anneal_xml_add (event, EVENT, "stEvt", "when", when);
  anneal_xml_remove (anneal_xml_find_property (document, BASIC, "Thumbnails"));
  return anneal_xml_serialise (document);
}

static gboolean
change_length (xmlNode *node, double old, double new)
{
  xmlNode *length = anneal_xml_find (node, CONTAINER_ITEM, "Length");
  gboolean is_found = length && anneal_xml_number (length) == old;
  if (is_found)
    anneal_xml_set_number (length, new);
  for (xmlNode *child = xmlFirstElementChild (node); child && !is_found;
       child = xmlNextElementSibling (child))
    is_found = change_length (child, old, new);
  return is_found;
}

GBytes *
anneal_xmp_change_length (GBytes *xmp, guint64 old, guint64 new)
{
  g_autoptr (xmlDoc) document = anneal_xml_parse (xmp);
  return document
                 && change_length (anneal_xml_rdf (document), (double)old,
                                   (double)new)
             ? anneal_xml_serialise (document)
             : NULL;
}
