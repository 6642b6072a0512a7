"""A chain of GEGL operations, as the gegl command spells it, from memory to memory."""
import ctypes
import functools
from ctypes import c_char_p, c_double, c_int, c_void_p

import numpy as np

ProgressHandler = ctypes.CFUNCTYPE(None, c_void_p, c_double, c_void_p)


@functools.cache
def library():
    gegl = ctypes.CDLL("libgegl-0.4.so.0", ctypes.RTLD_GLOBAL)
    gegl.gegl_init(None, None)
    return gegl


def call(name, *arguments):
    function = getattr(library(), name)
    function.restype = c_void_p
    return c_void_p(function(*arguments))


def rectangle_of(values):
    return (c_int * 4)(*values)


class Graph:
    """For arrays of 8 bits, grey or RGB, in the babl `space` of that name."""

    def __init__(self, chain, pixels, space="sRGB"):
        self.shape, self.extent = pixels.shape, (0, 0, *pixels.shape[1::-1])
        self.format = call("babl_format_with_space", b"Y' u8" if pixels.ndim == 2 else b"R'G'B' u8",
                           call("babl_space", space.encode()))
        self.buffer = call("gegl_buffer_new", rectangle_of(self.extent), self.format)
        self.graph = call("gegl_node_new")
        self.set_input(pixels)
        first = call("gegl_node_new_child", self.graph, b"operation", b"gegl:buffer-source",
                     b"buffer", self.buffer, None)
        self.last = call("gegl_node_new_child", self.graph, b"operation", b"gegl:nop", None)
        error = c_void_p()  # GEGL 0.4.62 crashes if it has no place for one.
        call("gegl_create_chain", chain.encode(), first, self.last, c_double(0), 0, b"", ctypes.byref(error))
        assert not error, chain
        self.node = call("gegl_node_get_producer", self.last, b"input", None)

    def set_input(self, pixels):
        pixels = np.ascontiguousarray(pixels)
        call("gegl_buffer_set", self.buffer, rectangle_of(self.extent), 0, self.format,
             c_void_p(pixels.ctypes.data), 0)

    def set_extent(self, extent):
        self.extent = extent
        call("gegl_buffer_set_extent", self.buffer, rectangle_of(extent))

    def set(self, name, value):
        """A real or a text of the chain's last node, which the next three also concern."""
        call("gegl_node_set", self.node, name.encode(), value.encode() if isinstance(value, str) else c_double(value),
             None)

    def text(self, name):
        value = c_char_p()
        call("gegl_node_get", self.node, name.encode(), ctypes.byref(value), None)
        return value.value.decode()

    def pass_through(self, passes):
        call("gegl_node_set_passthrough", self.node, passes)

    def follow_progress(self):
        """Returns a list that grows."""
        reports = []
        self.handler = ProgressHandler(lambda node, fraction, data: reports.append(fraction))
        call("g_signal_connect_data", self.node, b"progress", self.handler, None, None, 0)
        return reports

    def render(self, rectangle=None, scale=1):
        rectangle = rectangle or [int(value * scale) for value in self.extent]
        result = np.empty((rectangle[3], rectangle[2], *self.shape[2:]), np.uint8)
        call("gegl_node_blit", self.last, c_double(scale), rectangle_of(rectangle), self.format,
             c_void_p(result.ctypes.data), 0, 0)
        return result

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for each in self.graph, self.buffer:
            call("g_object_unref", each)


class ParamSpec(ctypes.Structure):
    _fields_ = [("kind", c_void_p), ("name", c_char_p), ("flags", c_int), ("value_type", c_void_p)]


class EnumValue(ctypes.Structure):
    _fields_ = [("value", c_int), ("name", c_char_p), ("nick", c_char_p)]


def describe_properties(operation):
    """Each as a name and a type, or a name and its choices in the order of their numbers."""
    count = c_int()
    specs = call("gegl_operation_list_properties", operation.encode(), ctypes.byref(count))
    for spec in ctypes.cast(specs, ctypes.POINTER(ctypes.POINTER(ParamSpec)))[:count.value]:
        kind = c_void_p(spec.contents.value_type)
        words = []
        if ctypes.string_at(call("g_type_name", call("g_type_fundamental", kind))) == b"GEnum":
            while choice := call("g_enum_get_value", call("g_type_class_ref", kind), len(words)):
                words.append(EnumValue.from_address(choice.value).nick)
        yield b" ".join([spec.contents.name, *(words or [ctypes.string_at(call("g_type_name", kind))])]).decode()
