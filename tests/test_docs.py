"""Every example in the README and the docs runs, and every link between them leads somewhere."""

import re
import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]

FENCE = re.compile(r"^( *)(`{3,})(\w*)[^\n]*\n(.*?)^ *\2 *$", re.MULTILINE | re.DOTALL)
LINK = re.compile(r"""\]\(<?([^)\s>]+)|\b(?:src|href)=["']([^"']+)|^\[[^\]^]+\]: +(\S+)""", re.M)

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def program(text):
    """A page's Python blocks, each on its own line numbers, so that a traceback finds it."""
    lines = [""] * (text.count("\n") + 1)
    for block in FENCE.finditer(text):
        indent, _, language, code = block.groups()
        if language in ("python", "py"):
            for at, line in enumerate(code.splitlines(), text.count("\n", 0, block.start(4))):
                lines[at] = line.removeprefix(indent)
    return "\n".join(lines)


def run_examples(page, folder):
    code = f"import sys; exec(compile(sys.stdin.buffer.read(), {str(page)!r}, 'exec'), vars())"
    return subprocess.run(
        [sys.executable, "-X", "utf8", "-c", code],
        input=program(page.read_text(encoding="utf-8")),
        cwd=folder,
        capture_output=True,
        encoding="utf-8",
        timeout=300,
    )


def anchors(page):
    """The fragments that GitHub gives a page's headings."""
    found = []
    for heading in re.findall(r"^#+ +(.+)", FENCE.sub("", page.read_text("utf-8")), re.MULTILINE):
        words = re.sub(r"\]\([^)]*\)", "", heading).strip().lower()
        found.append(re.sub(r"[^\w -]", "", words).replace(" ", "-"))
    return {*found, *(f"{name}-{n}" for name in found for n in range(1, found.count(name)))}


def broken_links(page):
    prose = re.sub(r"`[^`\n]+`", "", FENCE.sub("", page.read_text(encoding="utf-8")))
    broken = []
    for link in map("".join, LINK.findall(prose)):
        address = urlsplit(link)
        if address.scheme or address.netloc:
            continue
        target = page.parent / unquote(address.path) if address.path else page
        is_section = address.fragment and target.suffix == ".md"
        if not target.exists() or (is_section and unquote(address.fragment) not in anchors(target)):
            broken.append(link)
    return broken


@pytest.mark.slow
@each_page
def test_a_pages_examples_run_in_order(page, tmp_path):
    result = run_examples(page, tmp_path)
    assert result.returncode == 0, result.stderr


@each_page
def test_a_pages_links_and_images_resolve(page):
    assert broken_links(page) == []


def test_a_failing_example_is_caught_at_its_line(tmp_path):
    page = tmp_path / "page.md"
    blocks = "```python\nx = 0\n```\n```text\nnot code\n```\n- Then:\n  ```python\n  1 / x\n  ```\n"
    page.write_text(blocks)
    errors = run_examples(page, tmp_path).stderr
    assert 'page.md", line 9' in errors
    assert "ZeroDivisionError" in errors


def test_broken_links_are_caught(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(
        "# The `solve` call\n[a](#the-solve-call) [b](page.md#gone) [c](https://example.org)\n"
        '![d](gone.png) <img src="lost.gif"> `f[0](x)`\n\n[e]: away.md\n'
    )
    assert broken_links(page) == ["page.md#gone", "gone.png", "lost.gif", "away.md"]
