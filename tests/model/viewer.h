/* Stands in for a dialog: it keeps what a renderer sends for a picture. */
#pragma once

#include "tests/core/support.h"
#include "ui/model/renderer.h"

typedef struct
{
  AnnealSubject subject;
  AnnealMemorySource source;
  AnnealRenderer *renderer;
  AnnealFrame *frames[ANNEAL_SHOW_RESULT + 1]; /* The latest of each kind. */
  AnnealFinds *finds;
  gboolean is_up_to_date, is_closed;
} Viewer;

/* PICTURE must outlive it. */
void viewer_open (Viewer *viewer, const Picture *picture);
void viewer_close (Viewer *viewer);

/* Sends REQUEST, for RECIPE, and returns at once. */
void viewer_ask (Viewer *viewer, const char *recipe, AnnealRequest request);

/* The same, but waits for the exact result. */
void viewer_show (Viewer *viewer, const char *recipe, AnnealRequest request);

Picture *picture_of_frame (const AnnealFrame *frame);

/* Grainy grey of 200 by 160, with a light speck on each of these. */
extern const AnnealPoint specks[3];
Picture *picture_dusty (void);
