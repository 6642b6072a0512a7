/* What makes a stored picture upright: mirroring, and then transposing. */
#pragma once

#include "plug-ins/files/pixels/layout.h"

typedef struct
{
  gboolean mirrors_x, mirrors_y, transposes;
} AnnealTurn;

/* For a value of the Orientation tag of TIFF and EXIF. */
static inline AnnealTurn
anneal_turn_for (guint64 orientation)
{
  static const AnnealTurn turns[]
      = { [2] = { TRUE, FALSE, FALSE }, [3] = { TRUE, TRUE, FALSE },
          [4] = { FALSE, TRUE, FALSE }, [5] = { FALSE, FALSE, TRUE },
          [6] = { FALSE, TRUE, TRUE },  [7] = { TRUE, TRUE, TRUE },
          [8] = { TRUE, FALSE, TRUE } };
  return turns[orientation < G_N_ELEMENTS (turns) ? orientation : 0];
}

static inline gboolean
anneal_turn_is_needed (AnnealTurn turn)
{
  return turn.mirrors_x || turn.mirrors_y || turn.transposes;
}

/* A rectangle in any unit.  A point is one without a size. */
typedef struct
{
  double x, y, width, height;
} AnnealArea;

/* Where AREA of a stored picture of WIDTH and HEIGHT comes to lie. */
static inline AnnealArea
anneal_turn_area (AnnealTurn turn, AnnealArea area, double width,
                  double height)
{
  const double x = turn.mirrors_x ? width - area.x - area.width : area.x,
               y = turn.mirrors_y ? height - area.y - area.height : area.y;
  return turn.transposes ? (AnnealArea){ y, x, area.height, area.width }
                         : (AnnealArea){ x, y, area.width, area.height };
}

static inline AnnealLayout
anneal_turn_layout (AnnealTurn turn, const AnnealLayout *stored)
{
  AnnealLayout upright = *stored;
  upright.width = turn.transposes ? stored->height : stored->width;
  upright.height = turn.transposes ? stored->width : stored->height;
  return upright;
}
