/* Writes a noisy picture to try the filters on, as a PPM on standard output.
 */
#include <glib.h>
#include <math.h>
#include <stdio.h>

#define WIDTH 900
#define HEIGHT 600
#define NOISE 16

typedef struct
{
  double levels[3];
} Colour;

/* Paints OVER where DEPTH, in pixels, is positive. */
static void
paint (Colour *colour, Colour over, double depth)
{
  for (int c = 0; c < 3; c++)
    colour->levels[c]
        += (over.levels[c] - colour->levels[c]) * CLAMP (depth + 0.5, 0, 1);
}

/* Hills at sunset, behind a fence. */
static Colour
landscape (double x, double y)
{
  Colour colour = { { 70 + 0.45 * y, 110 + 0.17 * y, 190 - 0.2 * y } };
  paint (&colour, (Colour){ { 240, 225, 160 } },
         55 - hypot (x - 620, y - 235));
  for (int ridge = 0; ridge < 4; ridge++)
    {
      const double crest = 280 + 65 * ridge
                           + 35 * sin (x / (130 - 15 * ridge) + 2 * ridge)
                           + 7 * sin (x / 23 + ridge);
      const double furrows = ridge == 2 ? 14 * sin ((x + 3 * y) / 6) : 0;
      paint (&colour,
             (Colour){ { 135 - 25 * ridge + furrows, 115 - 7 * ridge + furrows,
                         140 - 27 * ridge } },
             y - crest);
    }
  const double post = MIN (4 - fabs (fmod (x, 45) - 22), y - 500),
               rail = 2 - fabs (fabs (y - 545) - 20);
  paint (&colour, (Colour){ { 215, 205, 185 } }, MAX (post, rail));
  return colour;
}

int
main (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  printf ("P6\n%d %d\n255\n", WIDTH, HEIGHT);
  for (int y = 0; y < HEIGHT; y++)
    for (int x = 0; x < WIDTH; x++)
      {
        const Colour colour = landscape (x, y);
        for (int c = 0; c < 3; c++)
          {
            const double radius
                = NOISE * sqrt (-2 * log (1 - g_rand_double (random)));
            const double level
                = colour.levels[c]
                  + radius * cos (2 * G_PI * g_rand_double (random));
            putchar ((int)lround (CLAMP (level, 0, 255)));
          }
      }
  return fflush (stdout) != 0;
}
