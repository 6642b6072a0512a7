/* A user's corrections to what a filter finds: strokes of a round brush.  They
   belong to one picture, and so are no part of a recipe. */
#pragma once

#include "core/image/rect.h"

typedef enum
{
  ANNEAL_STROKE_KEEP,
  ANNEAL_STROKE_REPAIR
} AnnealStrokeKind;

/* In the source's pixels.  The middle of the first is at 0.5, 0.5. */
typedef struct
{
  float x, y;
} AnnealStrokePoint;

typedef struct
{
  AnnealStrokeKind kind;
  float radius;
  GArray *points; /* At least one.  A stroke of only one is a click. */
} AnnealStroke;

/* Of AnnealStroke, oldest first; where two overlap, the later one holds.
   Shortening the array undoes strokes, and g_array_unref frees it. */
typedef GArray AnnealStrokes;

AnnealStrokes *anneal_strokes_new (void);
AnnealStrokes *anneal_strokes_copy (const AnnealStrokes *strokes);
void anneal_strokes_begin (AnnealStrokes *strokes, AnnealStrokeKind kind,
                           float radius, AnnealStrokePoint point);

/* Draws the latest stroke on to POINT. */
void anneal_strokes_extend (AnnealStrokes *strokes, AnnealStrokePoint point);

/* A text that differs whenever the strokes do. */
char *anneal_strokes_digest (const AnnealStrokes *strokes);

/* Holds every pixel under STROKE.  It may reach beyond the picture. */
AnnealRect anneal_stroke_bounds (const AnnealStroke *stroke);

typedef void (*AnnealStrokeRowFunc) (int y, int left, int right,
                                     gpointer data);

/* Calls VISIT for the runs of pixels under STROKE and within CLIP, each from
   LEFT to before RIGHT.  Runs may overlap. */
void anneal_stroke_visit (const AnnealStroke *stroke, AnnealRect clip,
                          AnnealStrokeRowFunc visit, gpointer data);

/* Something that a filter took for damage, or that a stroke made it take. */
typedef struct
{
  AnnealRect bounds;
  AnnealStrokePoint heart; /* On the find itself, which may be a curve. */
  float confidence;        /* From 0 to 1. */
  float visibility;        /* The sum of its pixels' changes; white is 1. */
  gboolean repaired;       /* FALSE if a stroke spares all of it. */
} AnnealFind;
