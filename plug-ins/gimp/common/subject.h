/* A drawable and its selection, for a dialog to preview. */
#pragma once

#include "ui/model/subject.h"

/* An AnnealSubjectFunc; its data is ANNEAL_ID_TO_POINTER of a drawable. */
AnnealSubject *anneal_subject_open (gpointer drawable, GError **error);
