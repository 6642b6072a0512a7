/* How a number's slider, its arrows and its field move and show its value. */
#pragma once

#include "core/recipe/parameter.h"

/* Where VALUE lies on the slider, from 0 to 1. */
double anneal_slider_position (const AnnealParameter *parameter, double value);

/* The round value nearest to POSITION. */
double anneal_slider_value (const AnnealParameter *parameter, double position);

/* What one click on an arrow adds to VALUE: 1, 2 or 5 times a power of ten.
   On a logarithmic slider it grows with the value. */
double anneal_slider_step (const AnnealParameter *parameter, double value);

/* VALUE after CLICKS on the upward arrow, or on the other if negative. */
double anneal_slider_nudge (const AnnealParameter *parameter, double value,
                            int clicks);

/* VALUE in range, and rid of the error that adding decimals leaves. */
double anneal_slider_tidy (const AnnealParameter *parameter, double value);

/* The highest value of four digits that CEILING allows. */
double anneal_slider_below (const AnnealParameter *parameter, double ceiling);

/* VALUE for the field, with the user's decimal mark. */
char *anneal_slider_text (const AnnealParameter *parameter, double value);

/* What the user means by TEXT in a field that held VALUE.  If that is no
   number, or just what the field showed, VALUE stays. */
double anneal_slider_read (const AnnealParameter *parameter, const char *text,
                           double value);
