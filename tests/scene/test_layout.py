from itertools import combinations, product

import pytest

from roughcut_widget.scene.catalogue import VIEW_NAMES
from roughcut_widget.scene.layout import LEAST_WIDTHS, PANEL, WIDTH, arranged, height_of

CHOICES = [views for count in range(6) for views in combinations(VIEW_NAMES, count)]


@pytest.mark.parametrize("width", LEAST_WIDTHS)
def test_every_view_has_a_place_of_its_own_on_the_stage(width):
    for views, panel, runs in product(CHOICES, [False, True], [1, 2, 5]):
        places = arranged(views, width, panel=panel, runs=runs)
        assert {key.split("-")[0] for key in places} == {*views, *[PANEL] * panel}
        assert all(0 <= at.left < at.left + at.width <= width for at in places.values())
        for one, other in combinations(places.values(), 2):
            beside = one.left + one.width < other.left or other.left + other.width < one.left
            assert beside or one.top + one.height < other.top or other.top + other.height < one.top


def test_no_choice_of_views_or_panel_changes_the_height_in_a_wide_output():
    stages = [arranged(views, WIDTH, panel=panel) for views in CHOICES[1:] for panel in (0, 1)]
    assert len(set(map(height_of, stages))) == 1
