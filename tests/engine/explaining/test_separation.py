"""The separation distance for the user manual is rounded up."""

from rfcomply.engine.explaining.separation import rounded_up


def test_the_manuals_distance_rounds_up():
    assert [rounded_up(cm) for cm in (0.301, 20.0, 20.001)] == [0.4, 20, 21]
