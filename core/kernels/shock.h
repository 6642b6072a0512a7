/* Shock filters and bidirectional diffusion: Wang, Huang and Huang.

   Every model is u + step (c_N u_NN + c_T u_TT - s |∇u|).  Its three rates are
   decided once, on luminance, and serve all the colours.  These kernels write
   the rows of PART, and expect what they differentiate to be padded. */
#pragma once

#include "core/image/image.h"

enum
{
  ANNEAL_RATE_ACROSS,
  ANNEAL_RATE_ALONG,
  ANNEAL_RATE_SHOCK,
  ANNEAL_RATES
};

/* The ε under |∇u|², and under the median: a thousandth of a level. */
#define ANNEAL_SHOCK_EPSILON 4e-6f

/* A second derivative below this is rounding error, and has no sign. */
#define ANNEAL_NO_SIGN 1e-6f

/* A direction exactly on the tolerance agrees, whatever the rounding. */
#define ANNEAL_ANGLE_SLACK 1e-4

typedef enum
{
  ANNEAL_SHOCK_RULE,          /* Eqs. 4 and 5. */
  ANNEAL_COUPLED_SHOCK_RULE,  /* The first half of eq. 7, with Table 1. */
  ANNEAL_COUPLED_SMOOTH_RULE, /* The second half. */
  ANNEAL_ADAPTIVE_RULE,       /* Eq. 9. */
  ANNEAL_BIDIRECTIONAL_RULE   /* Eqs. 15 to 17. */
} AnnealRuleKind;

/* Otherwise those rates are 0, and kernels need not write or read them. */
static inline gboolean
anneal_rule_smooths (AnnealRuleKind kind)
{
  return kind != ANNEAL_COUPLED_SHOCK_RULE;
}

static inline gboolean
anneal_rule_sharpens (AnnealRuleKind kind)
{
  return kind != ANNEAL_COUPLED_SMOOTH_RULE && kind != ANNEAL_ADAPTIVE_RULE;
}

/* Thresholds and L2 are for values from 0 to 1. */
typedef struct
{
  AnnealRuleKind kind;
  float alpha, beta, threshold, threshold2, l1, l2;
  float tolerance; /* In radians. */
  int agreement;
  const AnnealImage *guide;  /* The blurred u_NN; or the median, for eq. 15. */
  const AnnealImage *origin; /* The blurred input, for Table 1. */
} AnnealRule;

typedef void AnnealAcrossKernel (const AnnealImage *luminance,
                                 const AnnealImage *u_nn, AnnealRect part);

/* For the coupled shock rule, the first of RATES comes in as u_NN. */
typedef void AnnealRatesKernel (const AnnealRule *rule,
                                const AnnealImage *luminance,
                                const AnnealImage *rates, AnnealRect part);

/* LIMIT keeps each pixel within the range of its 3×3 window. */
typedef void AnnealShockKernel (AnnealRuleKind kind, const AnnealImage *from,
                                const AnnealImage *rates,
                                const AnnealImage *to, float step,
                                gboolean limit, AnnealRect part);

#define ANNEAL_SHOCK_KERNELS(X)  \
  X (AnnealAcrossKernel, across) \
  X (AnnealRatesKernel, rates)   \
  X (AnnealShockKernel, shock)
