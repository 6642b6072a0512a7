#include "core/filters/shock/edge-flow.h"

static void
find_luminance (AnnealEdgeFlow *flow, AnnealRect live)
{
  static const AnnealMatrix luma = { { { 0.299f, 0.587f, 0.114f } } };
  const AnnealImage *image = &flow->tile->image;
  flow->luminance = image->channels == 1 ? *image : flow->luminance_plane;
  if (image->channels > 1)
    anneal_kernels ()->recolour (image, &luma, &flow->luminance, live);
  anneal_image_pad (&flow->luminance, 1);
}

AnnealEdgeFlow
anneal_edge_flow_start (AnnealTile *tile)
{
  AnnealEdgeFlow flow = { .tile = tile };
  flow.guide = anneal_tile_take (tile, 1);
  flow.rates = anneal_tile_take (tile, ANNEAL_RATES);
  flow.next = anneal_tile_take (tile, tile->image.channels);
  flow.luminance_plane = anneal_tile_take (tile, 1);
  find_luminance (&flow, anneal_image_bounds (&tile->image));
  return flow;
}

void
anneal_edge_flow_step (AnnealEdgeFlow *flow, AnnealRule rule, double step,
                       gboolean limit, AnnealRect live)
{
  AnnealImage *image = &flow->tile->image;
  rule.guide = &flow->guide;
  anneal_image_pad (image, 1);
  anneal_kernels ()->rates (&rule, &flow->luminance, &flow->rates, live);
  anneal_kernels ()->shock (rule.kind, image, &flow->rates, &flow->next,
                            (float)step, limit, live);
  anneal_image_swap (image, &flow->next);
  find_luminance (flow, live);
}
