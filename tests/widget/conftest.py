import pytest


@pytest.fixture
def unfolding(make):
    """For a panel's name, a function that makes a widget and returns it with that panel open."""

    def opener(name):
        def open_on(*arguments, **options):
            widget = make(*arguments, **options)
            widget.open_panels = [name]
            return widget, widget._drawer.panel(name)

        return open_on

    return opener
