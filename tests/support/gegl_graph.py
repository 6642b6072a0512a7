"""A chain of GEGL operations, as the gegl command spells it, from memory to memory."""
import ctypes
import functools
from ctypes import c_double, c_void_p

import numpy as np


@functools.cache
def library():
    gegl = ctypes.CDLL("libgegl-0.4.so.0", ctypes.RTLD_GLOBAL)
    gegl.gegl_init(None, None)
    return gegl


def call(name, *arguments):
    function = getattr(library(), name)
    function.restype = c_void_p
    return c_void_p(function(*arguments))


class Graph:
    """For arrays of 8 bits, grey or RGB."""

    def __init__(self, chain, pixels):
        self.shape, self.extent = pixels.shape, (0, 0, *pixels.shape[1::-1])
        self.format = call("babl_format", b"Y' u8" if pixels.ndim == 2 else b"R'G'B' u8")
        self.buffer = call("gegl_buffer_new", (ctypes.c_int * 4)(*self.extent), self.format)
        self.graph = call("gegl_node_new")
        self.set_input(pixels)
        first = call("gegl_node_new_child", self.graph, b"operation", b"gegl:buffer-source",
                     b"buffer", self.buffer, None)
        self.last = call("gegl_node_new_child", self.graph, b"operation", b"gegl:nop", None)
        call("gegl_create_chain", chain.encode(), first, self.last, c_double(0), 0, b"", None)

    def set_input(self, pixels):
        pixels = np.ascontiguousarray(pixels)
        call("gegl_buffer_set", self.buffer, (ctypes.c_int * 4)(*self.extent), 0, self.format,
             c_void_p(pixels.ctypes.data), 0)

    def render(self, rectangle=None):
        rectangle = rectangle or self.extent
        result = np.empty((rectangle[3], rectangle[2], *self.shape[2:]), np.uint8)
        call("gegl_node_blit", self.last, c_double(1), (ctypes.c_int * 4)(*rectangle), self.format,
             c_void_p(result.ctypes.data), 0, 0)
        return result

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for each in self.graph, self.buffer:
            call("g_object_unref", each)
