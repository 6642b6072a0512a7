/* CK_RUN_CASE=NAME runs one file's tests. */
#include "tests/core/support.h"

int
main (void)
{
  Suite *suite = suite_create ("core");
#define ADD_CASE(name)                \
  TCase *name = tcase_create (#name); \
  tcase_set_timeout (name, 300);      \
  add_##name##_tests (name);          \
  suite_add_tcase (suite, name);
  FOR_EACH_SUITE (ADD_CASE)
  FOR_EACH_MODEL_SUITE (ADD_CASE)

  g_log_set_always_fatal (G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
  SRunner *runner = srunner_create (suite);
  srunner_run_all (runner, CK_ENV);
  const int failed = srunner_ntests_failed (runner);
  srunner_free (runner);
  return failed > 0;
}
