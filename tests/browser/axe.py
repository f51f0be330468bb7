"""Accessibility findings, by axe-core. `make test` installs it."""

from pathlib import Path

_AXE = Path(__file__).parents[2] / "node_modules/axe-core/axe.min.js"


def serious_findings(widget):
    """The serious and critical violations inside a widget."""
    if not widget.page.evaluate("Boolean(window.axe)"):
        # Hiding `define` keeps axe from registering with the host's module loader.
        widget.page.evaluate(f"() => {{ const define = undefined; {_AXE.read_text('utf-8')} }}")
    violations = widget.root.evaluate("async (root) => (await axe.run(root)).violations")
    return [
        f"{violation['id']}: {node['html'][:200]} {node['failureSummary']}"
        for violation in violations
        if violation["impact"] in ("serious", "critical")
        for node in violation["nodes"]
    ]
