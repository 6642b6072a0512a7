/* The filters' descriptors as text for a terminal. */
#pragma once

#include "core/recipe/filter.h"

void anneal_print_filter_list (void);
void anneal_print_filter_help (const AnnealFilter *filter);
