"""Works on live graphs, as GIMP does.  Each check runs alone, since GEGL reads its folders and settings once."""
import ctypes
import os
import resource
import sys
import threading
from pathlib import Path

import numpy as np

import core
import gegl_graph
from gegl_graph import Graph
from memory import status_bytes
from pictures import scene, to_bytes

QUIET, NOISY = (to_bytes(scene(320, 200, 3, sigma)) for sigma in (3, 25))


def check_auto_follows_a_changing_input():
    with Graph("anneal:restore", QUIET) as graph:
        for pixels in QUIET, NOISY:
            graph.set_input(pixels)
            parts = [graph.render((0, top, 320, 50)) for top in (150, 0, 100, 50)]
            assert np.array_equal(np.vstack([parts[1], parts[3], parts[2], parts[0]]), core.apply("restore", pixels))


def check_auto_follows_a_change_during_a_pass_through():
    with Graph("anneal:restore", QUIET) as graph:
        graph.render()
        graph.pass_through(True)
        graph.set_input(NOISY)
        assert np.array_equal(graph.render(), NOISY)
        graph.pass_through(False)
        assert np.array_equal(graph.render(), core.apply("restore", NOISY))


def check_auto_follows_a_new_extent():
    with Graph("anneal:restore", np.vstack([QUIET[:100], NOISY])) as graph:
        graph.render()
        graph.set_extent((0, 0, 320, 100))
        graph.set("strength", 0.8)
        assert np.array_equal(graph.render(), core.apply("restore strength=0.8", QUIET[:100]))


def check_zoomed_out_is_the_result_reduced():
    os.environ["GEGL_MIPMAP_RENDERING"] = "true"
    # An inversion in between fills only the level that it is asked for.
    with Graph("gegl:invert-gamma anneal:restore", 255 - NOISY) as graph:
        reports = graph.follow_progress()
        for strength in 1, 0.5:
            graph.set("strength", strength)
            with Graph("gegl:nop", core.apply(f"restore strength={strength}", NOISY)) as result:
                for scale in 0.25, 0.5, 1, 0.3:
                    assert np.abs(graph.render(scale=scale).astype(int) - result.render(scale=scale)).mean() < 0.5
        assert reports.count(0) == 2, "zooming alone must not filter again"


def check_progress_rises_from_0_to_1():
    with Graph("anneal:perona-malik iterations=10", NOISY) as graph:
        reports = graph.follow_progress()
        graph.render()
        assert len(reports) > 10 and reports == sorted(reports)
        assert reports[0] == 0 < reports[1] and reports[-2] < 1 == reports[-1]


def check_a_failure_is_told_and_ends_the_progress():
    os.environ["GEGL_THREADS"] = "1"
    pixels, told = np.tile(NOISY, (20, 12, 1)), []
    listen = ctypes.CFUNCTYPE(None, ctypes.c_char_p, ctypes.c_int, ctypes.c_char_p, ctypes.c_void_p)(
        lambda domain, level, message, data: told.append(message.decode()))
    with Graph("anneal:multiscale k=10", pixels) as graph:
        gegl_graph.call("g_log_set_handler", b"GEGL", 1 << 5, listen, None)  # For messages, as GIMP does.
        reports = graph.follow_progress()
        resource.setrlimit(resource.RLIMIT_AS, (status_bytes("self", "VmSize") + pixels.size,) * 2)
        assert np.array_equal(graph.render((0, 0, 320, 200)), NOISY)
        assert reports[0] == 0 and reports[-1] == 1 and "not enough memory" in told[0]


def check_the_host_can_plan_fourier_transforms_meanwhile():
    with Graph("anneal:deblur radius=1", QUIET) as graph:
        fftw = ctypes.CDLL("libfftw3f.so.3")
        fftw.fftwf_plan_dft_2d.restype = fftw.fftwf_malloc.restype = ctypes.c_void_p
        rendered = threading.Event()

        def plan():
            room = ctypes.c_void_p(fftw.fftwf_malloc(8 << 20))
            for turn in range(sys.maxsize):
                estimated = fftw.fftwf_plan_dft_2d(300 + turn % 200, 384, room, room, -1, 1 << 6)
                fftw.fftwf_destroy_plan(ctypes.c_void_p(estimated))
                if turn >= 200 and rendered.is_set():
                    break

        # Two of them, since the operation plans only once, and could be lucky.
        others = [threading.Thread(target=plan) for _ in range(2)]
        for thread in others:
            thread.start()
        result = graph.render()
        rendered.set()
        for thread in others:
            thread.join()
        assert np.array_equal(result, core.apply("deblur radius=1", QUIET))


def check_a_colour_is_taken_in_the_pictures_space():
    # sRGB's #a08070 in Adobe RGB (1998), by the matrices and curves of the two standards.
    with Graph("anneal:unfade neutral=#a08070", QUIET, "Adobish") as graph:
        assert np.array_equal(graph.render(), core.apply("unfade neutral=#967f70", QUIET))


def check_a_recipe_says_what_is_wrong_with_it():
    with Graph("anneal:recipe", QUIET) as graph:
        assert graph.text("error") == ""
        graph.set("recipe", "restor")
        assert 'did you mean "restore"' in graph.text("error")
        graph.set("recipe", "shock")
        assert graph.text("error") == "" and np.array_equal(graph.render(), core.apply("shock", QUIET))


def check_published_properties_stay():
    """XCF files hold a choice as its number, so a new choice goes last."""
    for line in Path(__file__).with_name("properties.txt").read_text().splitlines():
        operation, published = line.split(" ", 1)
        assert any(f"{now} ".startswith(f"{published} ") for now in gegl_graph.describe_properties(operation)), line


if __name__ == "__main__":
    globals()[sys.argv[1]]()
