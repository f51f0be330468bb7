"""The installed ``roughcut demo`` command, followed as a newcomer would follow it."""

import re
import shutil
import sysconfig
from contextlib import contextmanager

from playwright.sync_api import expect

from .hosts import free_port, private_environment, running
from .lab import Widget, until, watch_console


@contextmanager
def demo(browser, folder, *arguments):
    """Run the command, and open the address that it prints in a 1366 × 768 window."""
    roughcut = shutil.which("roughcut", path=sysconfig.get_path("scripts"))
    port = free_port()
    base = f"http://127.0.0.1:{port}"
    command = [roughcut, "demo", *arguments, "--", "--no-browser", f"--port={port}"]
    environment = private_environment(folder / ".home")
    # A newcomer has no settings, and so none that keep Jupyter's pop-up away.
    shutil.rmtree(folder / ".home/config/lab/user-settings")
    environment.pop("JUPYTER_TOKEN", None)
    with running(command, f"{base}/api", folder, environment):
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        try:
            assert page.request.get(f"{base}/api/contents").status == 403
            printed = re.compile(rf"{base}/\S+\?token=[0-9a-f]{{32,}}")
            address = until(page, lambda: printed.search((folder / ".server.log").read_text()))
            errors = watch_console(page)
            page.goto(address[0])
            idle = page.locator("#jp-main-statusbar").get_by_text("| Idle")
            expect(idle).to_be_visible(timeout=120_000)
            expect(page.locator("#jupyterlab-splash")).to_have_count(0)
            yield page
            expect(page.locator(".Toastify__toast")).to_have_count(0)
            assert errors == []
        finally:
            page.close()


def connected_kernels(page):
    kernels = page.evaluate("fetch('/api/kernels').then((reply) => reply.json())")
    return sum(kernel["connections"] > 0 for kernel in kernels)


def run_first_cell(page):
    notebook = page.locator(".jp-NotebookPanel").last
    code = notebook.locator(".jp-CodeCell .cm-content").first
    expect(code).to_be_in_viewport(ratio=1)
    code.click()
    page.keyboard.press("Shift+Enter")
    widget = Widget(notebook.locator(".roughcut").first)
    expect(widget.status).to_contain_text("Start", timeout=120_000)
    return widget.drawn()


def test_a_file_opens_and_plays_to_the_stop_and_so_does_the_tour(browser, tmp_path):
    (tmp_path / "site plan.csv").write_text(",Lift,Dig\nCrane,9,2\nDigger,1,8\n")
    with demo(browser, tmp_path, "site plan.csv", "--minimize") as page:
        widget = run_first_cell(page)
        expect(widget.status).to_contain_text("the total is 17")
        expect(widget.button("Play")).to_be_in_viewport(ratio=1)
        widget.button("Play").click()
        expect(widget.status).to_contain_text("Stop at a total of 3")
        expect(widget.view("matrix")).to_contain_text("Digger")

        page.get_by_role("link", name="The tour").click()
        expect(page.get_by_role("heading", name="A tour of the rough cut")).to_be_in_viewport()
        # The status bar may still speak of the first notebook, and a cell run too soon is skipped.
        until(page, lambda: connected_kernels(page), 2)
        expect(page.locator("#jp-main-statusbar").get_by_text("| Idle")).to_be_visible()
        widget = run_first_cell(page)
        expect(widget.button("Play")).to_be_in_viewport(ratio=1)
        widget.button("Play").click()
        widget.root.get_by_role("slider", name="Speed").fill("6")
        expect(widget.status).to_contain_text("Stop at a total of 7.209")
        expect(widget.button("Play")).to_be_visible()
        expect(widget.root.locator(".roughcut-view")).to_have_count(3)
        expect(widget.view("matrix")).to_contain_text("Flora Price")

        page.get_by_role("link", name="1. The assignment problem").click()
        expect(page.get_by_role("heading", name="Five workers, five jobs")).to_be_visible()
