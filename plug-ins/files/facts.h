/* What a file holds, in terms that an input and its output can be compared in.
 */
#pragma once

#include "plug-ins/files/document.h"

/* An array with an element for each picture of DOCUMENT. */
GArray *anneal_facts_gather (const AnnealDocument *document);

/* Adds a text to NOTES for each way in which the output, of FORMAT, differs.
 * Fails unless it has PICTURES pictures, in the sizes of the first ones of the
 * input. */
gboolean anneal_facts_compare (const GArray *input, const GArray *output,
                               int pictures, const AnnealFileFormat *format,
                               GPtrArray *notes, GError **error);
