"""dust, on a photograph and on kinds of dirt that its network was not fitted to."""
import numpy as np
import pytest
from scipy import ndimage

import core
import scans
import soiled
from pictures import add_noise, blur, lettering, star_field, to_bytes, typeset

CAT = scans.photograph()


def found(pixels, settings=""):
    return core.apply(f"dust output=selection {settings}", pixels)[..., 0] > 0


@pytest.mark.parametrize("clean", [CAT, scans.grey(CAT)], ids=["colour", "grey"])
@pytest.mark.parametrize("sizes, tones", [((2, 5), (235, 20)), ((4, 10), (250,)), ((3, 7), (200, 50))])
def test_dirt_goes_and_nothing_else_changes(clean, sizes, tones):
    dirty, cover = scans.dusty(clean, sizes, tones=tones)
    dirty = to_bytes(dirty)
    result, mask = core.apply("dust", dirty), found(dirty)
    assert core.psnr(clean, result) > core.psnr(clean, dirty) + 5
    assert np.array_equal(result[~mask], dirty[~mask])
    # The cat's whiskers pass for scratches.
    assert (found(dirty, "scratches=false") & ~ndimage.binary_dilation(cover > 0.02, iterations=3)).mean() < 0.002


@pytest.mark.parametrize("enlargement, sizes", [(2, (12, 22)), (4, (20, 44))])
def test_the_large_soft_specks_of_a_film_scanner(enlargement, sizes):
    clean = add_noise(scans.enlarged(scans.grey(CAT), enlargement), 4)
    dirty = to_bytes(scans.dusty(clean, sizes, 40, 1, softness=enlargement / 2.5)[0])
    assert core.psnr(clean, core.apply("dust", dirty)) > core.psnr(clean, dirty) + 5


def test_polarity_size_and_scratches_each_spare_their_kind():
    ground = add_noise(np.full((120, 200, 1), 128.0), 2)
    y, x = np.mgrid[:120, :200, :1][:2]
    marks = {"light": (30, 30, 2.5, 240), "dark": (30, 80, 2.5, 15), "wide": (30, 140, 5.5, 240)}
    for row, column, radius, tone in marks.values():
        ground += np.clip(radius - np.hypot(y - row, x - column) + 0.5, 0, 1) * (tone - ground)
    ground += np.clip(1.2 - abs(y - 70 - x * 0.15 - 3 * np.sin(x / 40)), 0, 1) * (240 - ground)

    def kinds(settings):
        mask = found(to_bytes(ground), settings)
        return {name for name, (row, column, *_) in marks.items() if mask[row, column]} | (
            {"scratch"} if mask[60:].sum() > 200 else set())

    everything = {"light", "dark", "wide", "scratch"}
    assert kinds("") == everything
    assert kinds("polarity=dark") == {"dark"}
    assert kinds("polarity=light") == everything - {"dark"}
    assert kinds("size=7") == everything - {"wide"}
    assert kinds("scratches=false") == everything - {"scratch"}


@pytest.mark.parametrize("picture", [CAT, lettering(), blur(lettering(), 0.6), star_field()],
                         ids=["catchlights", "print", "scanned print", "stars"])
def test_what_only_looks_like_dust_is_spared(picture):
    pixels = to_bytes(picture)
    assert core.psnr(pixels, core.apply("dust", pixels)) > 37


@pytest.mark.parametrize("size", [24, 36, 60, 90])
@pytest.mark.parametrize("greys", [True, False])
def test_print_keeps_its_dots_and_serifs(size, greys):
    page = blur(typeset(500, 300, size), 0.7)
    pixels = to_bytes(add_noise(40 + 0.7 * page, 3) if greys else 255 * (add_noise(page, 18) > 128))
    assert abs(core.apply("dust", pixels) - pixels.astype(int)).max() < 60


def test_more_sensitivity_finds_more():
    dirty = to_bytes(scans.dusty(CAT, tones=(190, 70))[0])
    counts = [found(dirty, f"sensitivity={each}").sum() for each in (0, 0.5, 1)]
    assert counts[0] < counts[1] < counts[2] < dirty[..., 0].size / 10


def assert_gone(ground, covers, tone, **scanning):
    """Under a third of each mark's contrast is left, and no ghost of the other tone takes its place."""
    clean = soiled.scanned(ground, **scanning) * 1.0
    dirty = soiled.scanned(soiled.over(ground, sum(covers).clip(0, 1), tone), **scanning)
    result = core.apply("dust", dirty)
    cores = [cover[..., 0] > cover.max() / 2 for cover in covers]
    left = np.array([(result - clean)[each].mean() / (dirty - clean)[each].mean() for each in cores])
    assert left.min() > -0.2 and left.max() < 1 / 3, left.round(2)
    return clean, result


SKY = soiled.grainy(soiled.shaded((120, 160, 215), (175, 195, 225)))
BACKDROP = soiled.grainy(blur(soiled.over(soiled.shaded(70, 130), soiled.oval(150 + 150j, 70), 50), 3))


@pytest.mark.parametrize("ground, tone", [(SKY, 25), (BACKDROP, 235)], ids=["dark on sky", "light"])
def test_hairs_go(ground, tone):
    assert_gone(ground, soiled.hairs(), tone, quality=90)


@pytest.mark.parametrize("turned", [False, True])
def test_scratches_along_the_film_go(turned):
    ground, *covers = (each.swapaxes(0, int(turned)) for each in [BACKDROP, *soiled.transport_scratches()])
    assert_gone(ground, covers, 240)


@pytest.mark.parametrize("width", [2, 5, 9])
def test_the_cracks_of_a_print_go(width):
    assert_gone(BACKDROP * [1, 0.9, 0.75], soiled.cracks(width), (235, 225, 205), quality=90)


@pytest.mark.parametrize("tone", [250, 10])
def test_the_halo_of_a_sharpened_speck_leaves_no_ghost(tone):
    covers = soiled.specks(soiled.scattered(20), 2.5)
    clean, result = assert_gone(soiled.grainy(soiled.shaded(120, 140), 2), covers, tone, sharpening=1.5)
    halos = ndimage.binary_dilation(sum(covers) > 0.5, iterations=3) & (sum(covers) < 0.05)
    assert abs((result - clean)[halos].mean()) < 2


def test_soft_round_specks_become_even_grey():
    ground, covers = soiled.grainy(soiled.shaded(150, 150)), soiled.round_spots()
    result = core.apply("dust", to_bytes(soiled.over(ground, sum(covers), 20)))
    assert max(abs(result[cover > 0.1].mean() - 150) for cover in covers) < 5


def test_a_repair_continues_an_edge_and_carries_the_grain():
    tones = np.where(np.arange(soiled.WIDTH)[:, None] < 160, 70, 150) * np.ones((soiled.HEIGHT, 1, 1))
    on_edge = soiled.specks(160 + 1j * np.arange(30, 200, 40), 3)
    in_grain = soiled.specks(soiled.scattered(8, 9), 6)
    clean, result = assert_gone(soiled.grainy(tones, 6), on_edge + in_grain, 250)
    crossed, filled = sum(on_edge) > 0.5, sum(in_grain) > 0.9
    assert abs(result - blur(tones, 0.6))[crossed].mean() < 80 / 5
    assert 0.5 < (result - tones)[filled].std() / (clean - tones)[filled].std() < 1.3


@pytest.mark.parametrize("scene",
                         [lambda: soiled.face(3), lambda: soiled.face(5), soiled.pier, soiled.lever, soiled.lamps],
                         ids=["small eyes", "eyes", "rods and a sail", "a bright edge", "lamps"])
@pytest.mark.parametrize("dusty", [False, True], ids=["alone", "among dust"])
def test_details_that_resemble_dirt_are_unharmed(scene, dusty):
    picture, details = scene()
    near = ndimage.binary_dilation(details[..., 0] > 0.1, iterations=9)
    places = [each for each in soiled.scattered(40 * dusty, 8) if not near[int(each.imag), int(each.real)]]
    pixels = soiled.scanned(soiled.over(soiled.grainy(picture), np.clip(sum(soiled.specks(places, 1.5)), 0, 1), 245))
    moved = abs(core.apply("dust", pixels) - 1.0 * pixels).max(2) > 25
    assert moved[details[..., 0] > 0.1].sum() < 3


def test_the_report_counts_the_marks():
    covers = soiled.specks([40 + 60 * (i % 5) + 40j + 70j * (i // 5) for i in range(15)])
    dirty = soiled.scanned(soiled.over(BACKDROP, sum(covers), 240))
    assert "Found 15 marks" in core.run("dust", dirty)[1]
    assert "Found no marks" in core.run("dust", soiled.scanned(BACKDROP))[1]


def test_the_resolved_recipe_gives_the_same_pixels():
    dirty = to_bytes(scans.dusty(scans.enlarged(CAT[:150, :200], 3), (8, 25), 20, 1, softness=1.5)[0])
    result, report = core.run("dust", dirty)
    assert not np.array_equal(result, dirty) and np.array_equal(core.apply(report.splitlines()[0], dirty), result)


def test_dust_on_values_above_white_takes_theirs():
    cover = sum(soiled.specks(soiled.scattered(9))) > 0.3
    pixels = (soiled.over(soiled.shaded(600, 600), cover, 30) / 255).astype(np.float32)
    assert np.allclose(core.apply("dust", pixels), 600 / 255, atol=0.1)
