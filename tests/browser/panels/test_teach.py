from playwright.sync_api import expect

from ..forms import button, check_looks, field, notebook_unmoved, press, tab_to

WORKERS = "SolverWidget(examples.workers_and_jobs(), views=['matrix'], {})"


def test_a_note_is_written_found_again_edited_and_removed(lab):
    w = lab.show(WORKERS.format("notes={3: 'A long note. ' * 30}"))
    panel, shown = w.open_panel("Notes and views"), w.root.locator(".roughcut-note")
    w.button("Step").click()
    expect(panel).to_contain_text("Note on step 1")
    field(panel, "Note").fill("<b>x</b>")
    button(panel, "Save the note").click()
    expect(shown).to_have_text("<b>x</b>")
    expect(panel.get_by_role("listitem").first).to_contain_text("<b>x</b>")
    check_looks(lab, w, panel)

    button(panel, "Show note 2").click()
    expect(w.where).to_have_text("exchange 3")
    field(panel, "Note").fill("Shorter")
    button(panel, "Save the note").click()
    lab.until("dict(w.notes)", {1: "<b>x</b>", 3: "Shorter"})
    button(panel, "Remove the note").click()
    button(panel, "Remove note 1").click()
    lab.until("len(w.notes) == 0")
    expect(field(panel, "Note")).to_have_value("")


def test_half_typed_text_stays_with_its_step(lab):
    w = lab.show(WORKERS.format(""))
    panel = w.open_panel("Notes and views")
    field(panel, "Note").fill("Half a")
    lab.python("w.step(2)")
    expect(panel).to_contain_text("Note on the start (not on show)")
    expect(field(panel, "Note")).to_be_focused()
    w.button("Notes and views").click()
    expect(panel).to_have_count(0)
    w.open_panel("Notes and views")
    expect(field(panel, "Note")).to_have_value("Half a")
    button(panel, "Save the note").click()
    lab.until("dict(w.notes)", {0: "Half a"})
    expect(panel).to_contain_text("Note on step 2")
    expect(field(panel, "Note")).to_have_value("")


def test_views_panels_and_large_type_are_switched(lab):
    w = lab.show(WORKERS.format(""))
    panel = w.open_panel("Notes and views")
    field(panel, "Timeline").check()
    field(panel, "Matrix").uncheck()
    field(panel, "Edit matrix").uncheck()
    expect(w.view("timeline")).to_be_visible()
    expect(w.view("matrix")).to_have_count(0)
    expect(w.button("Edit matrix")).to_have_count(0)
    field(panel, "Large type").check()
    expect(panel).to_have_css("font-size", "17.55px")
    check_looks(lab, w, panel)
    lab.python("w.presenting = False")
    expect(field(panel, "Large type")).not_to_be_checked()


def test_the_keyboard_alone_works_the_panel(lab):
    w = lab.show(WORKERS.format("notes={2: 'Here'}"))
    panel = w.root.get_by_role("group", name="Notes and views", exact=True)
    w.root.focus()
    with notebook_unmoved(lab):
        press(w.button("Notes and views"), "Enter")
        tab_to(field(panel, "Note"))
        lab.page.keyboard.type("dd a b\nm")
        press(button(panel, "Save the note"), "Enter")
        lab.until("dict(w.notes)", {0: "dd a b\nm", 2: "Here"})
        assert lab.value("(w.position, w.playing)") == (0, False)
        press(button(panel, "Show note 2"), "Enter")
        expect(w.where).to_have_text("exchange 2")
        press(button(panel, "Remove note 2"), "Space")
        lab.until("list(w.notes)", [0])
        press(field(panel, "Objective"), "Space", "d", "d")
        lab.until("w.views", ("matrix", "objective"))
        expect(field(panel, "Objective")).to_be_focused()
