"""One file or folder a panel. Each works on the widget that owns it."""

#: Each panel's title, module and class. A module is loaded when its panel is first opened.
PANELS = {
    "inspect": ("Inspect", "inspect", "InspectPanel"),
    "breakpoints": ("Breakpoints", "breakpoints", "BreakpointsPanel"),
    "edit": ("Edit matrix", "edit", "EditPanel"),
    "upload": ("Load a file", "upload.panel", "UploadPanel"),
    "predict": ("Predict", "predict", "PredictPanel"),
    "teach": ("Notes and views", "teach", "TeachPanel"),
    "export": ("Save and export", "export", "ExportPanel"),
}
PANEL_NAMES = tuple(PANELS)
PANEL_TITLES = {name: title for name, (title, _, _) in PANELS.items()}
