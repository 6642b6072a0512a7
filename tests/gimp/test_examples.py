"""The scripts that are shipped as examples."""
import numpy as np
import pytest
from PIL import Image

import core
from pictures import blur, scene, to_bytes
from scriptfu import GIMP_VERSION, GimpError

PIXELS = to_bytes(blur(scene(170, 150, 3, 15), 1.5))
SCRIPTS = core.SOURCE / {2: "scripts", 3: "scripts/gimp-3"}[GIMP_VERSION]


def load(gimp, name):
    gimp.evaluate(f'(begin (load "{SCRIPTS}/{name}.scm") 0)')


def test_one_filter(gimp):
    load(gimp, "one-filter")
    image, layer = gimp.open_pixels(PIXELS)
    gimp.evaluate(f"(anneal-example-sharpen {image} {layer})")
    assert np.array_equal(gimp.pixels(layer), core.apply("deblur amount=0.8", PIXELS))
    assert not np.array_equal(gimp.pixels(layer), PIXELS)


@pytest.mark.gimp3
def test_one_filter_from_python(gimp):
    image, layer = gimp.open_pixels(PIXELS)
    gimp.python((SCRIPTS / "one-filter.py").read_text()
                + f"sharpen(Gimp.Image.get_by_id({image}), Gimp.Layer.get_by_id({layer}))")
    assert np.array_equal(gimp.pixels(layer), core.apply("deblur amount=0.8", PIXELS))


def test_every_layer(gimp):
    load(gimp, "every-layer")
    image, layers = gimp.open_layers([PIXELS, PIXELS[::-1]])
    group = gimp.layer_group_new(image)
    gimp.image_insert_layer(image, group, 0, 0)
    gimp.image_reorder_item(image, layers[1], group, 0)
    with pytest.raises(GimpError, match="could not be filtered"):
        gimp.evaluate(f'(anneal-example-every-layer {image} "nonsense")')
    gimp.evaluate(f'(anneal-example-every-layer {image} "biased")')
    for layer, pixels in zip(layers, [PIXELS, PIXELS[::-1]]):
        assert np.array_equal(gimp.pixels(layer), core.apply("biased", pixels))


def test_a_folder(gimp, tmp_path):
    load(gimp, "folder")
    Image.fromarray(PIXELS).save(tmp_path / "a.TIFF")
    gimp.call("anneal-example-folder", tmp_path, tmp_path / "restored")
    assert np.array_equal(Image.open(tmp_path / "restored/a.TIFF"), core.apply("dust | restore", PIXELS))
