"""What JupyterLite asks of the widget: few libraries, and no threads."""

import asyncio
import subprocess
import sys
import threading

import pytest

from roughcut_widget.widget.throttle import call_later

WITHOUT_LIBRARIES = """
import sys
sys.modules["scipy"] = None
from roughcut_widget import SolverWidget
widget = SolverWidget([[1, 5], [7, 2]], renderer="svg")
widget.open_panels = ["inspect", "breakpoints", "predict", "teach", "export"]
widget.run()
widget._menu.choose(method="Hungarian: lines")
widget.run()
print(widget.state.objective, *{"bqplot", "pandas", "PIL", "resvg_py"} & set(sys.modules))
sys.modules["PIL"] = None
print(*widget._repr_mimebundle_())
"""


@pytest.mark.slow
def test_the_svg_renderer_loads_no_large_library():
    lines = subprocess.check_output([sys.executable, "-c", WITHOUT_LIBRARIES], text=True)
    assert lines.split()[:2] == ["12.0", "image/svg+xml"]


def test_a_delay_needs_no_thread(monkeypatch):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    async def wait():
        called = asyncio.Event()
        call_later(0, called.set)
        return await asyncio.wait_for(called.wait(), 30)

    monkeypatch.setattr(threading.Timer, "start", refuse)
    assert asyncio.run(wait())
