#include "core/measure/quantile.h"

/* Moves the values below PIVOT, or with OR_EQUAL those not above it, to the
   front, and counts them.  It has no branch for the processor to guess. */
static inline gsize
partition (float *values, gsize count, float pivot, gboolean or_equal)
{
  gsize front = 0;
  for (gsize i = 0; i < count; i++)
    {
      const float value = values[i];
      values[i] = values[front];
      values[front] = value;
      front += or_equal ? !(value > pivot) : value < pivot;
    }
  return front;
}

/* Hoare's selection. */
float
anneal_quantile (float *values, gsize count, double fraction)
{
  gsize rank = MIN ((gsize)(fraction * (double)count), count - 1);
  for (;;)
    {
      const float a = values[count / 4], b = values[count / 2],
                  c = values[count - 1 - count / 4],
                  pivot = MAX (MIN (a, b), MIN (MAX (a, b), c));
      gsize front = partition (values, count, pivot, FALSE);
      if (rank < front)
        {
          count = front;
          continue;
        }
      if (front == 0)
        {
          front = partition (values, count, pivot, TRUE);
          if (rank < front)
            return pivot;
        }
      values += front;
      count -= front;
      rank -= front;
    }
}
