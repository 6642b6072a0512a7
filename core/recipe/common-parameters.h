/* The parts of a parameter's declaration that several filters share. */
#pragma once

#include "core/base/i18n.h"
#include "core/kernels/basic.h"
#include "core/recipe/filter.h"

#define ANNEAL_ITERATIONS(default_value, slider_maximum)             \
  .label = N_ ("Iterations"),                                        \
  .tooltip = N_ ("How many times the filter is applied. Raising it " \
                 "strengthens the effect, and takes longer."),       \
  .type = ANNEAL_INTEGER, .initial = (default_value),                \
  .range = { 1, ANNEAL_MAX_ITERATIONS }, .slider = { 1, (slider_maximum) }

#define ANNEAL_STEP(default_value, maximum)                                 \
  .symbol = "Δt", .label = N_ ("Time step"),                                \
  .tooltip = N_ ("Raising it does more in each iteration, up to the limit " \
                 "at which the scheme is stable."),                         \
  .initial = (default_value), .range = { 0.001, 1000 },                     \
  .slider = { 0.001, (maximum) }

#define ANNEAL_EDGE_BLUR(default_value)                                      \
  .symbol = "σ", .label = N_ ("Edge blur"),                                  \
  .tooltip = N_ (                                                            \
      "Edges are looked for in a copy blurred by this many pixels. Raising " \
      "it keeps noise from passing for edges, and loses fine detail."),      \
  .initial = (default_value), .range = { 0, ANNEAL_MAX_SIGMA },              \
  .slider = { 0, 4 }

#define ANNEAL_ORIENTATION_SCALE                                              \
  .symbol = "ρ", .label = N_ ("Direction scale"),                             \
  .tooltip = N_ ("The direction of lines is averaged over this many pixels. " \
                 "Raising it bridges wider gaps, and bends tight curves."),   \
  .initial = 1.5, .range = { 0, ANNEAL_MAX_SIGMA }, .slider = { 0, 8 }

#define ANNEAL_FORWARD_RATE                 \
  .symbol = "α", .label = N_ ("Smoothing"), \
  .tooltip                                  \
      = N_ ("The rate of forward diffusion. Raising it removes more noise.")

#define ANNEAL_BACKWARD_RATE                                                \
  .symbol = "β", .label = N_ ("Sharpening"),                                \
  .tooltip = N_ ("The rate of backward diffusion across edges. Raising it " \
                 "makes them steeper.")

/* Far above any difference between two pixels of an ordinary picture. */
#define ANNEAL_MAX_THRESHOLD 100000

#define ANNEAL_THRESHOLD_RANGE \
  .range = { 0.01, ANNEAL_MAX_THRESHOLD }, .slider = { 1, 300 }

/* Exponential and rational. */
extern const AnnealChoice anneal_conductivity_choices[];

#define ANNEAL_CONDUCTIVITY                                           \
  .label = N_ ("Edge response"),                                      \
  .tooltip = N_ ("How smoothing falls off as an edge gets higher. "   \
                 "Exponential stops abruptly and keeps edges crisp; " \
                 "rational fades slowly and looks softer."),          \
  .type = ANNEAL_CHOICE, .flags = ANNEAL_ADVANCED

#define ANNEAL_EDGE_THRESHOLD                                              \
  .symbol = "β", .label = N_ ("Edge threshold"),                           \
  .tooltip = N_ ("Differences below about this many levels are smoothed "  \
                 "away. Raising it removes more noise, and more detail."), \
  .flags = ANNEAL_AUTO | ANNEAL_LOGARITHMIC, ANNEAL_THRESHOLD_RANGE

/* A measured VALUE as a threshold: in range, and in three digits, so that the
   number a dialog shows gives the same result when it is typed in. */
double anneal_auto_threshold (double value);
