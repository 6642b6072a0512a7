/* The plug-in's entries in GIMP's procedural database, as both GIMPs have
   them. */
#pragma once

#include "plug-ins/gimp/common/versions.h"
#include "ui/model/form.h"

#define ANNEAL_AUTHOR "The Anneal developers"
#define ANNEAL_YEAR "2026"
#define ANNEAL_IMAGE_TYPES "RGB*, GRAY*"
#define ANNEAL_MENU "<Image>/Filters/Enhance/Anneal"
#define ANNEAL_MOST_RESULTS 4

typedef enum
{
  ANNEAL_TEXT_ARGUMENT,
  ANNEAL_DRAWABLE_ARGUMENT,
  ANNEAL_PARAMETER_ARGUMENT
} AnnealArgumentType;

typedef struct
{
  AnnealArgumentType type;
  const char *name;
  const char *description; /* Not yet translated; NULL for a parameter. */
  const AnnealParameter *parameter;
} AnnealArgument;

/* A result is a number. */
typedef struct
{
  const char *name, *description;
} AnnealResult;

typedef union
{
  const char *text;
  AnnealItemId drawable;
  double number;
} AnnealValue;

typedef struct
{
  GimpRunMode mode;
  AnnealImageId image;
  AnnealItemId drawable;
  const AnnealValue *values; /* One for each of the procedure's arguments. */
  double results[ANNEAL_MOST_RESULTS];
} AnnealCall;

typedef enum
{
  ANNEAL_TAKES_NO_IMAGE,
  ANNEAL_TAKES_DRAWABLE,
  ANNEAL_TAKES_LAYERS /* It is given a drawable too, and ignores that. */
} AnnealOperand;

typedef struct AnnealProcedure AnnealProcedure;

struct AnnealProcedure
{
  char *name;
  const char *title, *blurb; /* Not yet translated. */
  char *help;

  /* Unless the title is NULL.  The path is not yet translated. */
  const char *menu;
  gboolean heads_menu;
  char *icon;

  AnnealOperand operand;
  GArray *arguments; /* Those after the run mode and the operand. */
  const AnnealResult *results;
  int result_count;

  AnnealForm *form; /* Or NULL. */
  gboolean (*run) (const AnnealProcedure *procedure, AnnealCall *call,
                   GError **error);
};

/* A list of strings, all to be freed. */
GList *anneal_procedure_names (void);

/* NULL if there is none of that NAME. */
AnnealProcedure *anneal_procedure_new (const char *name);
void anneal_procedure_free (AnnealProcedure *procedure);

/* Translated.  NUMBERED is for a GIMP whose choices are numbers. */
char *anneal_argument_describe (const AnnealArgument *argument,
                                gboolean numbered);

GimpPDBStatusType anneal_status_for (const GError *error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AnnealProcedure, anneal_procedure_free)
