import pytest

from roughcut_widget import SolverWidget, State, examples


@pytest.fixture
def widget():
    """Three exchanges, and then the stop at step 4."""
    made = SolverWidget(examples.workers_and_jobs())
    made.open_panels = ["teach"]
    yield made
    made.close()


@pytest.fixture
def panel(widget):
    return widget._drawer.panel("teach")


def test_a_note_is_attached_edited_and_removed(widget, panel):
    panel.act("note", step=2, text="Watch")
    panel.act("note", step=0, text=" <b>x</b>\nsecond line\n")
    panel.act("note", step=2, text="Watch the Paver")
    assert widget.notes == {0: "<b>x</b>\nsecond line", 2: "Watch the Paver"}
    assert [note["step"] for note in panel.data["notes"]] == [0, 2]
    panel.act("note", step=0, text="  ")
    assert widget.notes == {2: "Watch the Paver"}


def test_the_phases_of_an_exchange_share_its_note(widget, panel):
    widget.phases = True
    on_show = []
    for _ in range(5):
        on_show.append(panel.data["step"])
        widget.step()
    assert on_show == [0, 1, 1, 1, 2]


@pytest.mark.parametrize(("phases", "position"), [(False, 2), (True, 6)])
def test_a_jump_pauses_at_the_notes_step(widget, panel, phases, position):
    widget.phases, widget.playing = phases, True
    panel.act("jump", step=2)
    assert (widget.position, widget.playing) == (position, False)


def test_a_note_past_the_end_is_marked(widget, panel):
    widget.notes = {4: "The stop", 9: "Too far"}
    panel.act("jump", step=9)
    assert widget.position == 4
    assert [note["beyond"] for note in panel.data["notes"]] == [False, True]


def test_a_jump_in_an_endless_run_ends(widget, panel, monkeypatch):
    def endless(matrix):
        state = State(matrix=matrix, assignment=[0, 1])
        while True:
            yield state

    monkeypatch.setattr("roughcut_widget.widget.panels.teach.RUN_LIMIT", 50)
    widget.load([[1, 2], [3, 4]], solver=endless)
    panel.act("jump", step=10**9)
    assert widget.position == 50


def test_half_typed_text_is_kept_until_its_own_note_is_saved(widget, panel):
    panel.act("draft", step=1, text="Wat")
    panel.act("note", step=3, text="")
    assert (panel.data["draft"], widget.notes) == ({"step": 1, "text": "Wat"}, {})
    panel.act("note", step=1, text="Watch")
    assert panel.data["draft"] is None


def test_a_view_or_panel_comes_back_in_its_usual_place(widget, panel):
    before = widget.panels
    panel.act("view", name="matching", on=False)
    panel.act("panel", name="edit", on=False)
    assert (widget.views, "edit" in widget.panels) == (("matrix", "objective"), False)
    panel.act("view", name="matching", on=True)
    panel.act("panel", name="edit", on=True)
    assert (widget.views, widget.panels) == (("matrix", "matching", "objective"), before)


def test_chosen_views_outlast_a_new_matrix(widget, panel):
    panel.act("view", name="timeline", on=True)
    widget.load([[1, 2], [3, 4]])
    assert "timeline" in widget.views


def test_large_type_follows_the_trait_both_ways(widget, panel):
    panel.act("presenting", on=True)
    assert widget.presenting
    widget.presenting = False
    assert panel.data["presenting"] is False
