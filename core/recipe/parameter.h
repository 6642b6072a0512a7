/* A filter's parameters, each declared once as a row of a table. */
#pragma once

#include <glib.h>

typedef enum
{
  ANNEAL_REAL, /* Stored as a double; the others as an int. */
  ANNEAL_INTEGER,
  ANNEAL_CHOICE,
  ANNEAL_BOOLEAN,
  ANNEAL_COLOUR /* 0xRRGGBB, in perceptual levels. */
} AnnealType;

typedef enum
{
  ANNEAL_AUTO = 1 << 0, /* 0 asks the filter to choose. */
  ANNEAL_ADVANCED = 1 << 1,
  ANNEAL_LOGARITHMIC = 1 << 2,
  /* Unless it is 0, the result is a mask: white where a host is to select. */
  ANNEAL_SELECTS = 1 << 3
} AnnealParameterFlags;

typedef struct
{
  const char *name; /* The recipe word. */
  const char *label;
} AnnealChoice;

typedef struct
{
  double minimum, maximum;
} AnnealRange;

/* Labels, tooltips and reasons are marked for translation, not translated. */
typedef struct
{
  const char *name;
  const char *symbol; /* As in the paper, or NULL. */
  const char *label;
  const char *tooltip;
  AnnealType type;
  guint flags;
  gsize offset; /* Into the filter's settings. */
  double initial;
  AnnealRange range;
  AnnealRange slider; /* The useful part of RANGE; all of it if unset. */
  const AnnealChoice *choices; /* Ends with a NULL name. */

  /* Whether it has any effect with these settings; always, if NULL. */
  gboolean (*applies) (gconstpointer settings);

  /* What to show for an `auto' that resolving leaves at 0.  Optional. */
  double (*measured) (gconstpointer settings);

  /* A maximum that depends on the other settings, and why. */
  double (*ceiling) (gconstpointer settings);
  const char *ceiling_reason;
} AnnealParameter;

/* A parameter's name and place, for a FIELD of the struct `Settings'. */
#define ANNEAL_FIELD(field) \
  .name = #field, .offset = G_STRUCT_OFFSET (Settings, field)

double anneal_parameter_get (const AnnealParameter *parameter,
                             gconstpointer settings);

/* Stores VALUE if it is in range.  Ceilings are left to anneal_step_check. */
gboolean anneal_parameter_set (const AnnealParameter *parameter,
                               gpointer settings, double value,
                               GError **error);

/* Stores the value that TEXT spells: a number, a choice, "auto", "true" or
   "#rrggbb". */
gboolean anneal_parameter_parse (const AnnealParameter *parameter,
                                 gpointer settings, const char *text,
                                 GError **error);

/* The shortest text that anneal_parameter_parse reads back as VALUE. */
char *anneal_parameter_format (const AnnealParameter *parameter, double value);

AnnealRange anneal_parameter_range (const AnnealParameter *parameter);
AnnealRange anneal_parameter_slider (const AnnealParameter *parameter);
gboolean anneal_parameter_applies (const AnnealParameter *parameter,
                                   gconstpointer settings);

/* What it accepts, such as "auto, or 0.01 to 1000".  NUMBERED is for the PDB,
   where choices and `auto' are numbers. */
char *anneal_parameter_describe_values (const AnnealParameter *parameter,
                                        gboolean numbered);

/* The translated label with its symbol: "Edge threshold (β)". */
char *anneal_parameter_caption (const AnnealParameter *parameter);

/* The value of a colour whose parts run from 0 to 1. */
int anneal_colour_pack (double red, double green, double blue);
