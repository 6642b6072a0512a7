"""One filter on one layer, for GIMP's Python console or a plug-in."""
from gi.repository import Gimp


def sharpen(image: Gimp.Image, layer: Gimp.Drawable) -> None:
    """The names are those of `gimp-anneal --help deblur`.  Arguments left out take their defaults."""
    procedure = Gimp.get_pdb().lookup_procedure("plug-in-anneal-deblur")
    config = procedure.create_config()
    config.set_property("run-mode", Gimp.RunMode.NONINTERACTIVE)
    config.set_property("image", image)
    config.set_core_object_array("drawables", [layer])
    config.set_property("amount", 0.8)
    if procedure.run(config).index(0) != Gimp.PDBStatusType.SUCCESS:
        raise RuntimeError(Gimp.get_pdb().get_last_error())
    Gimp.displays_flush()
