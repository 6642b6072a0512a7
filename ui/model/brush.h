/* The dust brush: a user's strokes on one picture, their history, and the tour
   of what was found. */
#pragma once

#include "ui/model/finds.h"

typedef struct
{
  AnnealStrokes *strokes;
  AnnealStrokes *drawing;      /* The stroke under way, if there is one. */
  AnnealStrokes *waiting;      /* Clicks made before there were finds. */
  GPtrArray *undone, *earlier; /* Other states of STROKES. */
  double radius;               /* In window pixels. */

  AnnealFinds *finds; /* NULL until the preview has some. */
  GArray *ranked;
  int current; /* In RANKED; or -1. */
} AnnealBrush;

AnnealBrush *anneal_brush_new (void);
void anneal_brush_free (AnnealBrush *brush);

/* Makes it larger, or smaller if STEP is -1. */
void anneal_brush_resize (AnnealBrush *brush, int step);

/* For a drag.  SCALE is the viewport's.  Only the end changes STROKES. */
void anneal_brush_begin (AnnealBrush *brush, AnnealStrokeKind kind,
                         AnnealStrokePoint point, double scale);
void anneal_brush_extend (AnnealBrush *brush, AnnealStrokePoint point);
void anneal_brush_end (AnnealBrush *brush);

/* Takes back an earlier click on the same thing.  Or else it turns a find
   under the brush from repaired to spared, or back.  Where there is none, it
   is a stroke of KIND.  Without FINDS there is no telling which, so it waits.
 */
void anneal_brush_click (AnnealBrush *brush, AnnealStrokeKind kind,
                         AnnealStrokePoint point, double scale);

/* A copy of the strokes, for the result.  A click that still waits keeps what
   is under it. */
AnnealStrokes *anneal_brush_final_strokes (const AnnealBrush *brush);

/* These return whether STROKES has changed.  Clearing can be undone. */
gboolean anneal_brush_undo (AnnealBrush *brush);
gboolean anneal_brush_redo (AnnealBrush *brush);
gboolean anneal_brush_clear (AnnealBrush *brush);

/* The same as a click on the current find. */
gboolean anneal_brush_toggle_current (AnnealBrush *brush);

/* Forgets everything but the radius, for another picture. */
void anneal_brush_forget (AnnealBrush *brush);

/* Ranks the FINDS in AREA.  The current one stays so, if it is among them.
   Returns whether clicks that were waiting have changed STROKES. */
gboolean anneal_brush_set_finds (AnnealBrush *brush, AnnealFinds *finds,
                                 AnnealRect area);

/* NULL if the tour has not begun. */
const AnnealFind *anneal_brush_current (const AnnealBrush *brush);

/* Goes to the next find, or the previous if STEP is -1, and round again. */
void anneal_brush_step (AnnealBrush *brush, int step);

/* As in "Find 3 of 57, 2 spared". */
char *anneal_brush_count (const AnnealBrush *brush);
