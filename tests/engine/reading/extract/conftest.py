"""These fixtures draw the pictures for the tests of PDF and Word files."""

import numpy as np
import pytest
from PIL import Image, ImageDraw


@pytest.fixture
def table_image():
    """Two rows, of which the first is shaded."""
    image = Image.new("RGB", (900, 80), "white")
    draw = ImageDraw.Draw(image)
    draw.rectangle((0, 0, 900, 40), fill=(60, 90, 150))
    for column, (name, value) in enumerate([("Mode", "LTE"), ("MHz", "777"), ("dBm", "33")]):
        draw.rectangle((300 * column, 0, 300 * column + 299, 79), outline="black")
        draw.text((300 * column + 20, 8), name, fill="white", font_size=22)
        draw.text((300 * column + 20, 48), value, fill="black", font_size=22)
    return image


@pytest.fixture
def photo_image():
    noise = np.random.default_rng(1).normal(0, 8, (300, 400))
    tones = np.linspace(20, 200, 400) + noise
    return Image.fromarray(tones.clip(0, 255).astype("uint8"))


@pytest.fixture
def scan_image():
    image = Image.new("L", (600, 840), 235)
    draw = ImageDraw.Draw(image)
    for top in range(150, 700, 30):
        draw.text((70, top), "LTE Band 13   777   33   6   20", fill=20, font_size=16)
    return image
