/* An XMP packet as libxml2's tree, for the files that implement xmp.h. */
#pragma once

#include "plug-ins/files/io/bytes.h"

#include <libxml/tree.h>

#define RDF "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
#define BASIC "http://ns.adobe.com/xap/1.0/"
#define EMPTY_TREE                                               \
  "<x:xmpmeta xmlns:x='adobe:ns:meta/'><rdf:RDF xmlns:rdf='" RDF \
  "'/></x:xmpmeta>"

G_DEFINE_AUTOPTR_CLEANUP_FUNC (xmlDoc, xmlFreeDoc)

/* RDF writes a property as an attribute or as an element, and libxml2 lets
 * both be handled as nodes.  PARENT may be NULL. */
xmlNode *anneal_xml_find (const xmlNode *parent, const char *space,
                          const char *name);

xmlNode *anneal_xml_rdf (const xmlDoc *document);

/* The fields of a structure may stand within one more element. */
xmlNode *anneal_xml_fields (xmlNode *structure);

xmlNode *anneal_xml_find_property (const xmlDoc *document, const char *space,
                                   const char *name);
void anneal_xml_remove (xmlNode *node);
xmlDoc *anneal_xml_parse_text (const char *text, gsize size);
xmlDoc *anneal_xml_parse (GBytes *xmp);
GBytes *anneal_xml_serialise (xmlDoc *document);
char *anneal_xml_text (const xmlNode *node);

/* Adds the element PREFIX:NAME, with TEXT unless that is NULL. */
xmlNode *anneal_xml_add (xmlNode *parent, const char *space,
                         const char *prefix, const char *name,
                         const char *text);

/* All descriptions of a packet must be about the same thing. */
xmlNode *anneal_xml_add_description (const xmlDoc *document);

double anneal_xml_number (const xmlNode *node);
const char *anneal_xml_spell (char *room, double number);
void anneal_xml_set_text (xmlNode *node, const char *text);
void anneal_xml_set_number (xmlNode *node, double number);
