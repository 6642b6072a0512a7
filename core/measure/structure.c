#include "core/measure/structure.h"

#include "core/kernels/kernels.h"

typedef struct
{
  const AnnealStructure *structure;
  const AnnealImage *smooth, *products, *result;
} Work;

static void
multiply_rows (AnnealRect part, gconstpointer data)
{
  const Work *work = data;
  anneal_kernels ()->structure (work->smooth, work->products, part);
}

static void
steer_rows (AnnealRect part, gconstpointer data)
{
  const Work *work = data;
  anneal_kernels ()->blur (work->products, work->result, &work->structure->rho,
                           part);
  anneal_kernels ()->steer (&work->structure->steering, work->result,
                            work->result, part);
}

int
anneal_structure_reach (const AnnealStructure *structure)
{
  return structure->sigma.radius + 1 + structure->rho.radius;
}

void
anneal_structure_steer (AnnealTask *task, const AnnealStructure *structure,
                        const AnnealImage *image, const AnnealImage *scratch,
                        const AnnealImage *result)
{
  const AnnealImage smooth
      = anneal_image_channels (result, 0, image->channels);
  const Work work = { structure, &smooth, scratch, result };
  anneal_blur (task, image, &smooth, &structure->sigma);
  anneal_image_pad (&smooth, 1);
  anneal_parallel_rows (task, image, multiply_rows, &work);
  anneal_parallel_rows (task, image, steer_rows, &work);
}
