"""A static JupyterLite site: building it, and the little that runs in its browser."""
