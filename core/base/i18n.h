/* Gettext for the package's own domain. */
#pragma once

#include "config.h"

#include <glib/gi18n-lib.h>
