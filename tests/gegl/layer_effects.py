"""Runs inside GIMP 3, where the operations are non-destructive filters."""
import numpy as np
from gi.repository import Gegl, Gimp

import core
from pictures import scene, to_bytes

QUIET, NOISY = (to_bytes(scene(200, 150, 3, sigma)) for sigma in (3, 25))
BOUNDS = Gegl.Rectangle.new(0, 0, 200, 150)


def paint(layer, pixels):
    buffer = layer.get_buffer()
    buffer.set(BOUNDS, "R'G'B' u8", pixels.tobytes())
    buffer.flush()
    layer.update(0, 0, BOUNDS.width, BOUNDS.height)


def read(layer):
    data = layer.get_buffer().get(BOUNDS, 1, "R'G'B' u8", Gegl.AbyssPolicy.NONE)
    return np.frombuffer(data, np.uint8).reshape(NOISY.shape)


def shown(layer):
    return read(Gimp.Layer.new_from_visible(layer.get_image(), layer.get_image(), "shown"))


def new_layer(pixels):
    image = Gimp.Image.new(BOUNDS.width, BOUNDS.height, Gimp.ImageBaseType.RGB)
    layer = Gimp.Layer.new(image, "photo", BOUNDS.width, BOUNDS.height, Gimp.ImageType.RGB_IMAGE, 100,
                           Gimp.LayerMode.NORMAL)
    image.insert_layer(layer, None, 0)
    paint(layer, pixels)
    return layer


def edit(effect, **settings):
    for name, value in settings.items():
        effect.get_config().set_property(name, value)
    effect.update()


def add_effect(layer, name, **settings):
    effect = Gimp.DrawableFilter.new(layer, f"anneal:{name}", name)
    edit(effect, **settings)
    layer.append_filter(effect)
    return effect


def reopened(layer):
    file = Gimp.temp_file("xcf")
    assert Gimp.file_save(Gimp.RunMode.NONINTERACTIVE, layer.get_image(), file, None)
    return Gimp.file_load(Gimp.RunMode.NONINTERACTIVE, file).get_layers()[0]


def assert_shows(layer, recipe, pixels):
    assert np.array_equal(shown(layer), core.apply(recipe, pixels)), recipe
    assert np.array_equal(read(layer), pixels), "the layer itself has changed"


def check_each_is_shown_and_reopened():
    for name in set(core.filters()) - {"inpaint"}:
        layer = new_layer(NOISY)
        add_effect(layer, name)
        assert_shows(layer, name, NOISY)
        assert_shows(reopened(layer), name, NOISY)


def check_each_type_of_setting_is_reopened():
    for name, settings, recipe in [
        ("perona-malik", {"gamma": 0.99, "iterations": 3, "neighbours": "eight"},
         "perona-malik gamma=0.99 iterations=3 neighbours=eight"),
        ("forward-backward", {"limit": False, "beta1": 20.1}, "forward-backward limit=false beta1=20.1"),
        ("unfade", {"neutral": Gegl.Color.new("#a08070")}, "unfade neutral=#a08070"),
        ("recipe", {"recipe": "restore | shock"}, "restore | shock"),
    ]:
        layer = new_layer(NOISY)
        add_effect(layer, name, **settings)
        assert_shows(reopened(layer), recipe, NOISY)


def check_it_is_edited_after_reopening():
    layer = new_layer(NOISY)
    add_effect(layer, "restore", luma=0.7)
    layer = reopened(layer)
    assert_shows(layer, "restore luma=0.7", NOISY)
    edit(layer.get_filters()[0], strength=0.5)
    assert_shows(layer, "restore luma=0.7 strength=0.5", NOISY)


def check_auto_follows_painting_while_hidden():
    layer = new_layer(QUIET)
    effect = add_effect(layer, "restore")
    assert_shows(layer, "restore", QUIET)
    effect.set_visible(False)
    paint(layer, NOISY)
    assert np.array_equal(shown(layer), NOISY)
    effect.set_visible(True)
    layer.update(0, 0, BOUNDS.width, BOUNDS.height)  # Which GIMP's own button does too.
    assert_shows(layer, "restore", NOISY)
    paint(layer, QUIET)
    assert_shows(layer, "restore", QUIET)


def check_it_keeps_to_its_selection():
    """GIMP 3.0 hands over the selection's box at first, and the whole layer once the file is reopened."""
    box = np.s_[30:80, 10:50]
    from_box, from_layer = NOISY.copy(), NOISY.copy()
    from_box[box], from_layer[box] = core.apply("restore", NOISY[box]), core.apply("restore", NOISY)[box]
    layer = new_layer(NOISY)
    layer.get_image().select_rectangle(Gimp.ChannelOps.REPLACE, 10, 30, 40, 50)
    add_effect(layer, "restore")
    Gimp.Selection.none(layer.get_image())
    assert np.array_equal(shown(layer), from_box)
    assert np.array_equal(shown(reopened(layer)), from_layer)


def check_it_follows_a_layer_that_is_cropped():
    layer = new_layer(np.hstack([QUIET[:, :100], NOISY[:, 100:]]))
    add_effect(layer, "restore")
    shown(layer)
    layer.resize(100, 120, -100, -30)
    assert np.array_equal(shown(layer)[30:, 100:], core.apply("restore", NOISY[30:, 100:]))


def check_a_group_is_filtered_as_one_picture():
    layer = new_layer(QUIET)
    image = layer.get_image()
    group = Gimp.GroupLayer.new(image, "group")
    image.insert_layer(group, None, 0)
    image.reorder_item(layer, group, 0)
    add_effect(group, "restore")
    for pixels in QUIET, NOISY:
        paint(layer, pixels)
        assert np.abs(shown(group).astype(int) - core.apply("restore", pixels)).max() <= 1


def check_a_stack_is_merged():
    layer = new_layer(NOISY)
    add_effect(layer, "restore")
    add_effect(layer, "perona-malik", beta=10.0)
    before = shown(layer)
    assert np.abs(before.astype(int) - core.apply("perona-malik beta=10", core.apply("restore", NOISY))).max() <= 1
    layer.merge_filters()
    assert not layer.get_filters() and np.abs(before.astype(int) - read(layer)).max() <= 1
