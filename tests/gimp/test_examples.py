"""The scripts that are shipped as examples."""
import numpy as np
import pytest
from PIL import Image

import core
from pictures import blur, scene, to_bytes
from scriptfu import GimpError

PIXELS = to_bytes(blur(scene(170, 150, 3, 15), 1.5))


def load(gimp, name):
    gimp.evaluate(f'(begin (load "{core.SOURCE}/scripts/{name}.scm") 0)')


def test_one_filter(gimp):
    load(gimp, "one-filter")
    image, layer = gimp.open_pixels(PIXELS)
    gimp.evaluate(f"(anneal-example-sharpen {image} {layer})")
    assert np.array_equal(gimp.pixels(layer), core.apply("deblur amount=0.8", PIXELS))
    assert not np.array_equal(gimp.pixels(layer), PIXELS)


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
