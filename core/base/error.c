#include "core/base/error.h"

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

gboolean
anneal_first_error (GError **errors, int count, GError **error)
{
  gboolean none = TRUE;
  for (int i = 0; i < count; i++)
    if (errors[i] && none)
      {
        g_propagate_error (error, g_steal_pointer (&errors[i]));
        none = FALSE;
      }
    else
      g_clear_error (&errors[i]);
  return none;
}
