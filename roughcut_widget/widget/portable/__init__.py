"""``renderer="svg"``: the whole widget as one anywidget, which needs no other front end."""
