#include "core/error.h"

GQuark
anneal_error_quark (void)
{
  return g_quark_from_static_string ("anneal-error-quark");
}

gboolean
anneal_fail (GError **error, AnnealError code, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  GError *failure = g_error_new_valist (ANNEAL_ERROR, code, format, arguments);
  va_end (arguments);
  g_propagate_error (error, failure);
  return FALSE;
}
