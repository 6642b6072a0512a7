#include "core/measure/quantile.h"

/* Hoare's selection. */
float
anneal_quantile (float *values, gsize count, double fraction)
{
  const gssize rank
      = (gssize)MIN ((gsize)(fraction * (double)count), count - 1);
  gssize low = 0, high = (gssize)count - 1;
  while (low < high)
    {
      const float pivot = values[rank];
      gssize i = low, j = high;
      while (i <= j)
        {
          while (values[i] < pivot)
            i++;
          while (values[j] > pivot)
            j--;
          if (i <= j)
            {
              const float held = values[i];
              values[i++] = values[j];
              values[j--] = held;
            }
        }
      if (j < rank)
        low = i;
      if (rank < i)
        high = j;
    }
  return values[rank];
}
