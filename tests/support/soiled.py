"""Small generated scans, each with one trait of real dirt or of what resembles it.  Levels run from 0 to 255."""
import io

import numpy as np
from PIL import Image, ImageDraw

from pictures import add_noise, blur, to_bytes

WIDTH, HEIGHT, FINE = 320, 224, 4


def drawn(draw):
    """How much of each pixel is covered by what `draw` does with a pen, on a grid FINE times as fine."""
    sheet = Image.new("L", (FINE * WIDTH, FINE * HEIGHT))
    draw(ImageDraw.Draw(sheet))
    return np.asarray(sheet.reduce(FINE), float)[..., None] / 255


def line(points, width):
    """Points are complex numbers."""
    return drawn(lambda pen: pen.line([(FINE * each.real, FINE * each.imag) for each in points], 255,
                                      round(FINE * width)))


def polygon(points):
    return drawn(lambda pen: pen.polygon([(FINE * each.real, FINE * each.imag) for each in points], 255))


def oval(centre, across, down=None):
    angles = np.linspace(0, 2 * np.pi, 40)
    return polygon(centre + across * np.cos(angles) + 1j * (down or across) * np.sin(angles))


def over(ground, cover, tone):
    return ground + cover * (np.asarray(tone, float) - ground)


def shaded(top, bottom):
    return np.linspace(top, bottom, HEIGHT).reshape(HEIGHT, 1, -1) * np.ones((1, WIDTH, 1))


def grainy(picture, deviation=4):
    grain = blur(add_noise(np.zeros((HEIGHT, WIDTH, 1)), 1, seed=5), 0.6)
    return picture + grain * deviation / grain.std()


def scanned(picture, sharpening=0.5, quality=None):
    """Through a scanner's optics, and its software."""
    picture = blur(picture, 0.6)
    pixels = to_bytes(picture + sharpening * (picture - blur(picture, 1.1)))
    if quality is None:
        return pixels
    file = io.BytesIO()
    Image.fromarray(pixels.squeeze()).save(file, "JPEG", quality=quality)
    return np.atleast_3d(Image.open(file))


def scattered(count, seed=0):
    random = np.random.default_rng(seed)
    return random.uniform(15, WIDTH - 15, count) + 1j * random.uniform(15, HEIGHT - 15, count)


def specks(places, radius=2.0):
    random = np.random.default_rng(1)
    corners = np.exp(2j * np.pi * np.arange(7) / 7)
    return [polygon(place + radius * random.uniform(0.6, 1.4, 7) * corners) for place in places]


def hairs():
    turns = np.linspace(0, 1, 60)
    return [line(start + np.cumsum(np.exp(1j * (heading + curl * turns + np.sin(9 * turns)))), 1.1)
            for start, heading, curl in [(50 + 40j, 0, 3), (200 + 60j, 1, -5), (120 + 150j, 4, 7), (260 + 170j, 2, 2)]]


def transport_scratches():
    """One across the whole frame, and broken ones beside it."""
    random = np.random.default_rng(2)
    return [line(np.array([0, WIDTH]) + 101.3j, 0.8)] + [
        line(start + np.array([0, random.uniform(12, 50)]), 0.7) for start in scattered(14, 3)]


def cracks(width):
    """Folds from side to side, ragged and uneven."""
    random, covers = np.random.default_rng(4), []
    for start, heading in (60j, 0.25), (230 + 0j, 1.75):
        path = start + 2 * np.cumsum(np.exp(1j * (heading + random.normal(0, 0.35, 180))))
        left, right = 0.5 * width * 1j * np.exp(1j * heading + random.normal(0, 0.35, (2, 180)))
        covers.append(polygon(np.r_[path + left, (path - right)[::-1]]))
    return covers


def face(iris):
    """A pale face with dark eyes, which have catchlights.  Returns it, and where the eyes are."""
    picture = over(shaded(150, 170), blur(oval(160 + 105j, 13 * iris, 17 * iris), 1), 35)
    picture = over(picture, blur(oval(160 + 112j + iris * 1j, 10 * iris, 14 * iris), 1.5), 215)
    eyes = 0
    for centre in 160 + 105j + np.array([-4.6, 4.6]) * iris:
        eye = oval(centre, 2.3 * iris, iris)
        picture = over(picture, blur(oval(centre - 0.5j * iris, 3 * iris, 1.8 * iris), iris / 2), 150)
        picture = over(picture, blur(oval(centre - 2.8j * iris, 3 * iris, 0.45 * iris), 0.8), 80)
        picture = over(over(picture, eye, 190), eye * oval(centre - 0.1j * iris, iris), 30)
        picture = over(picture, line(centre + iris * np.array([-2.4, -1.2 - 0.9j, 1.2 - 0.9j, 2.4]), iris / 3), 45)
        picture = over(picture, oval(centre + (0.3 - 0.3j) * iris, 0.25 * iris), 240)
        eyes = eyes + eye
    picture = over(picture, blur(oval(160 + 105j + 5j * iris, 1.6 * iris, 0.6 * iris), iris / 3), 110)
    return over(picture, blur(oval(160 + 105j + 8.5j * iris, 3.3 * iris, 0.6 * iris), 0.8), 90), eyes


def pier():
    """Legs braced with thin rods, and a sail on the horizon."""
    waves = blur(add_noise(np.zeros((HEIGHT, WIDTH // 8, 1)), 16, seed=6).repeat(8, 1), 0.7)
    picture = np.where(np.arange(HEIGHT)[:, None, None] < 130, 222, 185 + waves)
    details = polygon(np.array([50 + 130j, 55 + 130j, 53.5 + 120j]))
    for left in 110, 200:
        details = details + line([left + 20j, left + 90 + 190j], 1.2) + line([left + 90 + 20j, left + 190j], 1.2)
    frame = sum(line([x + 10j, x + 200j], 9) for x in (110, 200, 290)) + line([100 + 15j, 300 + 15j], 16)
    return over(over(picture, details.clip(0, 1), 70), frame.clip(0, 1), 35), details


def lever():
    """A dark dial whose rim and lever catch the light along one edge."""
    picture = over(shaded((95, 110, 130), (80, 90, 110)), oval(160 + 112j, 70), (25, 45, 70))
    picture = over(picture, polygon(np.array([160 + 62j, 185 + 70j, 160 + 165j, 135 + 157j])), (45, 70, 100))
    edges = line([160 + 62j, 135 + 157j], 2.5) + line(160 + 112j + 55 * np.exp(1j * np.linspace(2.05, 4.4, 40)), 1.8)
    return over(picture, edges.clip(0, 1), (200, 220, 235)), edges


def round_spots():
    """Of several sizes, and soft, in no order."""
    places = scattered(24, 7) / 12 + [10 + 50 * (i % 6) + 15j + 50j * (i // 6) for i in range(24)]
    return [blur(oval(place, radius), 0.7) for place, radius in zip(places, np.linspace(1.5, 6, 24))]


def lamps():
    light = sum(round_spots())
    return over(shaded(28, 36), light, 255) + 40 * blur(light, 6), light
