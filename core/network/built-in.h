/* The networks within the program.  The build turns each NAME-network.weights
   into the definition of anneal_NAME_network. */
#pragma once

#include "core/network/network.h"

typedef struct
{
  const guint8 *file;
  gsize size;
  AnnealNetwork *network;
} AnnealBuiltInNetwork;

/* Reads it at the first call.  Safe from any thread. */
const AnnealNetwork *anneal_network_built_in (AnnealBuiltInNetwork *built_in,
                                              GError **error);
