"""The Breakpoints panel, and breakpoints under Play and Last."""

from playwright.sync_api import expect

from ..forms import check_looks
from ..keyboard import keyboard_alone
from ..lab import until

ENDLESS = "SolverWidget([[4, 5], [4, 5]], subtraction=0, max_steps=500, views=['objective'])"
# The first exchange is of rows 1 and 3, for 1 + 3.
SPLITS = "SolverWidget(examples.splits_a_cluster(), names=['a', '<i>b</i>', 'c', 'd'], views=[])"


def field(panel, name):
    return panel.get_by_label(name, exact=True)


def entries(panel, name):
    return panel.get_by_role("list", name=name, exact=True).locator("li > span")


def add(w, panel, kind):
    field(panel, "Kind of breakpoint").select_option(label=kind)
    w.button("Add breakpoint").click()


def test_play_at_top_speed_last_and_replay_all_pause_at_a_breakpoint(lab):
    w = lab.show(ENDLESS)
    panel = w.open_panel("Breakpoints")
    for number in ("137", "211"):
        field(panel, "Exchange number").fill(number)
        w.button("Add breakpoint").click()
    expect(entries(panel, "Breakpoints set")).to_have_text(["exchange 137", "exchange 211"])
    speed = w.root.get_by_role("slider", name="Speed")
    speed.fill(speed.get_attribute("max"))
    lab.until("w.speed >= 100")

    # The second round replays what the first computed.
    for first, second in [("Play", "Last"), ("Last", "Play")]:
        for button, number in [(first, 137), (second, 211)]:
            w.button(button).click()
            expect(w.notice).to_have_text(f"Paused at a breakpoint: exchange {number}.")
            expect(w.button("Play")).to_be_visible()
            assert lab.value("(w.position, w.playing)") == (number, False)
        w.button("First").click()
        expect(w.where).to_have_text("start")

    until(w.page, lambda: len(w.layer("objective", "hits")["shapes"]), 2)
    w.button("Go to hit 2").click()
    expect(w.where).to_have_text("exchange 211")

    def marks_the_step():
        hit, now = (w.layer("objective", name)["shapes"][-1] for name in ("hits", "now"))
        return hit["left"] < now["left"] < hit["right"]

    until(w.page, marks_the_step)
    w.button("Clear the hits").click()
    until(w.page, lambda: w.layer("objective", "hits")["shapes"], [])


def test_each_kind_is_added_and_those_from_python_are_listed_too(lab):
    w = lab.show(SPLITS)
    lab.python("w.break_when(lambda state: state.iteration == 1, 'mine')")
    panel = w.open_panel("Breakpoints")
    add(w, panel, "on a zero increment")
    add(w, panel, "when a cluster splits")
    add(w, panel, "when an object moves")
    field(panel, "Kind of breakpoint").select_option("together")
    field(panel, "Object").select_option(label="<i>b</i>")
    w.button("Add breakpoint").click()
    expect(panel.get_by_role("alert")).to_contain_text("Choose two that differ")
    field(panel, "Other object").select_option(label="d")
    w.button("Add breakpoint").click()
    expect(entries(panel, "Breakpoints set")).to_have_text(
        [
            "mine",
            "a zero increment",
            "a cluster splits",
            "a moves",
            "<i>b</i> and d share a cluster",
        ]
    )
    w.button("Last").click()
    expect(entries(panel, "Hits")).to_have_text(
        ["exchange 1: mine; <i>b</i> and d share a cluster"]
    )
    check_looks(lab, w, panel)
    w.button("Remove breakpoint 1").click()
    lab.until("len(w.session.breakpoints)", 4)


def test_it_works_with_the_keyboard_alone(lab):
    w = lab.show(SPLITS)
    panel = w.root.get_by_role("group", name="Breakpoints", exact=True)
    with keyboard_alone(w) as keys:
        keys.on(w.button("Breakpoints"), "Space")
        keys.enter(field(panel, "Exchange number"), "dd am")
        expect(panel.get_by_role("alert")).to_contain_text("'dd am'")
        keys.enter(field(panel, "Exchange number"), "2")
        keys.on(field(panel, "Kind of breakpoint"), "ArrowDown")
        keys.on(field(panel, "Object"), "d")
        keys.on(w.button("Add breakpoint"), "Enter")
        expect(entries(panel, "Breakpoints set")).to_have_text(["exchange 2", "d moves"])
        keys.on(w.button("Remove breakpoint 2"), "Space")
        expect(entries(panel, "Breakpoints set")).to_have_text(["exchange 2"])
        expect(w.button("Remove breakpoint 1")).to_be_focused()
        keys.press("End")
        expect(w.where).to_have_text("exchange 2")
        keys.press("Home")
        expect(w.where).to_have_text("start")
        keys.on(w.button("Go to hit 1"), "Enter")
        expect(w.where).to_have_text("exchange 2")
