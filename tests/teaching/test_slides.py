import re

import nbformat
import pytest
from nbconvert import SlidesExporter

from roughcut_widget import assets

LESSONS = sorted(assets.NOTEBOOKS.glob("0*.ipynb"))
# At 960 × 700, a slide has room for about 20 lines of 80 letters.
MOST_LETTERS = 1400


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_a_slide_has_one_widget_or_a_screenful_of_text_and_no_marking_cell(path):
    slides = []
    for cell in nbformat.read(path, as_version=4).cells:
        kind = cell.metadata.slideshow.slide_type
        assert (kind == "skip") >= ("check" in cell.metadata.get("tags", ()))
        if kind == "slide":
            slides.append([])
        if kind != "skip":
            slides[-1].append(cell)
    for cells in slides:
        text = "".join(cell.source for cell in cells if cell.cell_type == "markdown")
        widgets = [cell for cell in cells if cell.cell_type == "code" and "Widget(" in cell.source]
        assert len(text) <= MOST_LETTERS
        assert len(widgets) + bool(text) <= 1


@pytest.mark.slow
def test_nbconvert_gives_each_heading_a_slide():
    page, _ = SlidesExporter(exclude_input=True).from_filename(str(LESSONS[5]))
    slides = page.split("<section><section")[1:]
    assert len(slides) > 15
    assert {len(re.findall("<h[123] ", slide)) for slide in slides} == {0, 1}
