#include "plug-ins/gimp/menu.h"

#include "core/base/i18n.h"
#include "plug-ins/gimp/interactive.h"

#define MENU "<Image>/Filters/Enhance/Anneal"

/* Translators: a submenu.  Translate only its last word. */
#define SUBMENU N_ ("<Image>/Filters/Enhance/Anneal/Diffusion")

/* GIMP sorts a plug-in's entries by "PATH/LABEL", and puts submenus first.  A
   slash after the path names the same menu but sorts before any letter, which
   puts one entry above all that. */
#define TOP_OF_MENU MENU "/"

void
anneal_menu_register (const char *procedure, const char *name,
                      const AnnealFilter *filter)
{
  g_autofree char *icon = anneal_icon_path (name);
  const char *place = filter && filter->diffuses   ? SUBMENU
                      : g_str_equal (name, "scan") ? TOP_OF_MENU
                                                   : MENU;
  gimp_plugin_menu_register (procedure, place);
  gimp_plugin_icon_register (procedure, GIMP_ICON_TYPE_IMAGE_FILE,
                             (const guint8 *)icon);
}
