"""plug-in-anneal-multiscale-stack and plug-in-anneal-compare."""
import numpy as np
import pytest
from skimage import color, metrics

import aos
from pictures import scene, to_bytes
from scriptfu import GimpError

SLICES = np.stack([to_bytes(scene(40, 30, 3, 15, seed)) for seed in range(4)])


def test_visible_layers_diffuse_as_a_volume(gimp):
    image, layers = gimp.open_layers(SLICES)
    gimp.item_set_visible(layers[1], False)
    gimp.layer_add_alpha(layers[2])
    gimp.call("plug-in-anneal-multiscale-stack", 1, image, layers[0], 0.2, 2, 0, 5)
    result = np.stack([gimp.pixels(layer)[..., :3] for layer in layers])
    assert np.array_equal(result[1], SLICES[1])
    assert np.abs(result[[0, 2, 3]] - 255 * aos.solve(SLICES[[0, 2, 3]] / 255, 2, 2 * 0.2**2 / 50, 5)).max() < 0.75


def test_slices_must_be_of_one_size(gimp):
    image, layers = gimp.open_layers(SLICES)
    gimp.layer_resize(layers[3], 20, 20, 0, 0)
    gimp.image_clean_all(image)
    with pytest.raises(GimpError, match="of one size"):
        gimp.call("plug-in-anneal-multiscale-stack", 1, image, layers[0], 0.2, 2, 0, 5)
    assert not gimp.image_is_dirty(image)


def compare(gimp, first, second):
    return gimp.call("plug-in-anneal-compare", 1, gimp.open_pixels(first)[1], gimp.open_pixels(second)[1])


@pytest.mark.parametrize("channels", [1, 3])
def test_measures_agree_with_scikit_image(gimp, channels):
    clean, noisy = (to_bytes(scene(150, 300, channels, sigma)) for sigma in (0, 12))
    labs = [color.rgb2lab(np.broadcast_to(each, (300, 150, 3))) for each in (clean, noisy)]
    assert compare(gimp, clean, np.dstack([noisy, np.full((300, 150), 128, np.uint8)])) == pytest.approx([
        metrics.peak_signal_noise_ratio(clean, noisy),
        metrics.structural_similarity(
            clean, noisy, data_range=255, channel_axis=2, gaussian_weights=True, use_sample_covariance=False),
        np.abs(clean - noisy.astype(float)).mean(),
        color.deltaE_cie76(*labs).sum() / np.linalg.norm(labs[0], axis=2).sum(),
    ], rel=1e-4)


def test_equal_and_unlike_pictures(gimp):
    assert compare(gimp, SLICES[0], SLICES[0]) == pytest.approx([200, 1, 0, 0])
    with pytest.raises(GimpError, match="differ in size"):
        compare(gimp, SLICES[0], SLICES[0, 1:])
