"""Tables in the shapes that people keep them, through the commands. ` / ` is a line break."""

import json
import re
import shlex

import pytest

from roughcut_widget.cli import main

LEAST = "--minimize --finish"
BLANKS = "Student,Bees,Moss,Owls / Ida,1,2, / Jon,,1,2 / Kit,2,,1"
CHOICES = "name,first,second / Ida,Owls,Bees / Jon,Owls,Moss / Kit,Moss,Owls"
FORBID = f"{LEAST} --layout choices --missing forbid"
TREES = ",Ash,Elm,Oak / Ash,0,4,7 / Elm,4,0,2 / Oak,7,2,0"
SUPPLY = ",mow,rake,Supply / Ida,7,3,1 / Jon,4,8,1 / Demand,1,1,2"
MARKET = "%%MatrixMarket matrix coordinate real general / 2 2 2 / 1 2 7.5 / 2 1 4.5"


@pytest.fixture
def run(tmp_path, capsys):
    """Gives the printed object, or else the refusal."""

    def run(text, flags, command="solve"):
        path = tmp_path / "table.csv"
        path.write_text(text.replace(" / ", "\n") + "\n", encoding="utf-8")
        status = main([command, str(path), "--json", *shlex.split(flags)])
        printed = capsys.readouterr()
        return json.loads(printed.out) if status == 0 else printed.err

    return run


@pytest.mark.parametrize(
    ("text", "flags", "total"),
    [
        ("Van,North,South / 412,7,3 / 977,4,8 / 305,6,5", "--finish --balance", 15),
        ("412,7,3 / 977,4,8 / 305,6,5 / 518,1,1", "--finish --balance", 15),
        ("Van,North,South / 1,70,30 / 2,40,80 / 3,60,50", "--finish --balance", 150),
        ("driver,1,2,3 / Ida,7,3,9 / Jon,4,8,5", "--balance --finish", 17),
        ("driver,1,2 / Ida,7,3 / Jon,4,8 / Kit,6,6", "--balance --finish", 15),
        ("driver,2021,2022,2023 / Ida,7,3,9 / Jon,4,8,5", "--balance --finish", 17),
        ("Crew,101,205 / Crane,4,5 / Digger,6,9", "--finish", 13),
        ("Ida,1,2,3 / Jon,2,1,3 / Kit,1,3,2", LEAST, 4),
        ("3 2 / 7 3 / 4 8 / 6 6", f"--balance {LEAST}", 7),
        ("2 3 / 7 3 9 / 4 8 5", f"--balance {LEAST}", 7),
        ("2,3, / 7,3,9 / 4,8,5", f"--balance {LEAST}", 7),
        ("2 3 / 7 3 9 4 8 5", f"--balance {LEAST}", 7),
        ("2 2 / 7 3 / 4 8", LEAST, 7),
        (SUPPLY, LEAST, 7),
        (SUPPLY.replace("Supply", "Total").replace("Demand", "Total"), LEAST, 7),
        ("My problem / 2 3 / 7 3 9 / 4 8 5", f"--balance {LEAST}", 7),
        ("2 / 3 / 7 3 9 / 4 8 5", f"--balance {LEAST}", 7),
        ("2 2 4 / 1 1 7 / 1 2 3 / 2 1 4 / 2 2 8", LEAST, 7),
        ("2 / 0 0 7 / 0 1 3 / 1 0 4 / 1 1 8", LEAST, 7),
        ("1,2,M / M,1,2 / 2,M,1", f"{LEAST} --missing forbid", 3),
        ("M,2,1 / 1,M,2 / 2,1,M", f"{LEAST} --missing forbid", 3),
        ("from,to,km / Ash,Elm,4 / Ash,Oak,7 / Elm,Oak,2", f"{LEAST} --no-diagonal", 13),
        (",a,b,mood / r,1,4,ok / s,2,3,fine", LEAST, 4),
        ("worker,job,cost / Ida,mow,7 / ida,rake,3 / Jon,Mow.,4 / Jon,rake,8", LEAST, 7),
        ("Details,, / worker,job,cost / ,,EUR / A,a,7 / A,b,3 / B,a,4 / B,b,8", LEAST, 7),
        (SUPPLY.removesuffix(",2"), LEAST, 7),
        (",mow,rake / Ida,7,3 / Jon,4,8 / Kit,9,1 / Capacity,1,2", LEAST, 8),
        ("worker,job,cost / 1,1,7 / 1,2,3 / 2,1,4 / 2,2,8", LEAST, 7),
        ("1,1,7 / 1,2,3 / 2,1,4 / 2,2,8", LEAST, 7),
        ("worker,job,cost / Ida,mow,7 / Ida,rake,3 / Jon,mow,4 / Jon,rake,8", LEAST, 7),
        ("wer;was;Preis / Ida;mow;7,5 / Jon;mow;4 / Ida;rake;3,5 / Jon;rake;8", LEAST, 7.5),
        (",Cost,Task,Person / 0,7,a,Ida / 1,3,b,Ida / 2,4,a,Jon / 3,8,b,Jon", LEAST, 7),
        ("worker,job,time / Ida,a,1:10 / Ida,b,0:30 / Jon,a,0:40 / Jon,b,2:00", LEAST, 70),
        ("worker,job,cost / Ida,mow,7 / Ida,rake,3 / Jon,rake,1", f"{LEAST} --missing forbid", 8),
        *(
            (re.sub(r",(?=,| )|(?<=,)$", f",{mark}", BLANKS), f"{LEAST} --missing forbid", 3)
            for mark in ("", "-", "M", "x")
        ),
        (BLANKS, f"{LEAST} --missing 0", 0),
        (CHOICES, FORBID, 4),
        (CHOICES.partition(" / ")[2], FORBID, 4),
        ("Ida,Owls,Bees / Jon,owls / Kit,Moss,Owls,Bees", FORBID, 4),
        ("name,second,first / Ida,1,3 / Jon,2,3 / Kit,3,2", FORBID, 4),
        ("Name,Order / Ida,Owls;Bees; / Jon,Owls;Moss; / Kit,Moss;Owls;", FORBID, 4),
        (
            "Name,Rank [Bees],Rank [Moss],Rank [Owls] / Ida,2nd choice,,1st choice"
            " / Jon,,2nd choice,1st choice / Kit,,1st choice,2nd choice",
            FORBID,
            4,
        ),
        (",Bees,Moss / Ida,1,2 / Jon,1,3 / Kit,1,2", f"{LEAST} --capacity 2", 4),
        (",Bees,Moss / Ida,1,2 / Jon,1,3 / Kit,1,2", f"{LEAST} --capacity 3 Bees=1", 5),
        *(
            (text, f"{LEAST} --no-diagonal", 13)
            for text in (
                TREES,
                TREES.replace("0", "-"),
                ",Ash,Elm,Oak / Ash,0,4,7 / Elm,,0,2 / Oak,,,0",
                ",Ash,Elm,Oak / Ash,,4,7 / Elm,,,2 / Oak,,,",
                ",Ash,Elm,Oak / Ash,0 / Elm,4,0 / Oak,7,2,0",
                "Miles / ,Ash,Elm,Oak / Ash,-,, / Elm,4,-, / Oak,7,2,-",
                ",Elm,Oak / Ash,4,7 / Elm,,2",
                "0 / 4 0 / 7 2 0",
            )
        ),
        ("4 / 7 2", f"{LEAST} --no-diagonal --layout triangle", 13),
        ("0 4 7 / 0 0 2 / 0 0 0", f"{LEAST} --no-diagonal --layout triangle", 13),
        (MARKET, "--finish", 12),
        (MARKET, f"{LEAST} --missing forbid", 12),
        (",a,b / Ida,1:10,0:30 / Jon,0:40,2:00", LEAST, 70),
        (",9:00,10:00 / Ida,7,3 / Jon,4,8", LEAST, 7),
    ],
)
def test_the_total_is_right(run, text, flags, total):
    printed = run(text, flags)
    assert isinstance(printed, dict), printed
    assert (printed["objective"], printed["feasible"]) == (total, True)


@pytest.mark.parametrize(
    ("text", "flags", "flag", "total"),
    [
        ("Van,North,South / 412,7,3 / 977,4,8 / 305,6,5", "--finish", "--balance", 15),
        ("Van,North,South / 412,7,3 / 977,4,8 / 305,6,5", "--finish", "--no-index", 989),
        ("3 2 / 7 3 / 4 8 / 6 6", f"--balance {LEAST}", "--no-header", 6),
        (BLANKS, LEAST, "--missing forbid", 3),
        ("2 3 / 1 3 2 / 2 1 3", f"--balance {LEAST}", "--layout table", 2),
        ("Ida,Owls,Bees / Jon,Moss,Ants / Kit,Moss,Ferns", FORBID, "--no-header", 4),
        (BLANKS, "--finish", "--missing 100", 300),
        (f"{BLANKS} / Lu,1,,", LEAST, "--missing forbid", 3),
        (CHOICES, f"{LEAST} --missing forbid", "--layout choices", 4),
        (CHOICES, "--finish --layout choices --missing forbid", "--minimize", 4),
        (CHOICES.replace("first,second", "a,b"), f"{LEAST} --missing 9", "--layout choices", 4),
        ("Ida,Owls,Bees / Jon,Owls / Kit,Moss", f"{LEAST} --missing 9", "--layout choices", 4),
        ("id,first,second / A,3,1 / B,3,2 / C,2,3", f"{LEAST} --missing 9", "--layout choices", 4),
        ("1,1,7 / 1,2,3 / 2,2,8 / 2,3,4 / 3,1,1", f"{LEAST} --missing 99", "--layout long", 8),
        ("1,1,7 / 1,2,3 / 2,2,8 / 2,3,4 / 3,1,1", f"{LEAST} --balance", "--layout table", 3),
        (TREES.replace("0", ""), LEAST, "--no-diagonal", 13),
        (TREES, LEAST, "--no-diagonal", 13),
        ("4 / 7 2 / 9 8 1", f"{LEAST} --no-diagonal", "--layout triangle", 10),
        (MARKET, LEAST, "--missing forbid", 12),
        (",a,b,my mood / r,1,4,ok", f"{LEAST} --balance", '--drop "my mood"', 1),
        (",a,b,-n / r,1,4,ok", f"{LEAST} --balance", "--drop=-n", 1),
        (",a,b / r,1,inf / s,2,3", LEAST, "--balance", 4),
        (",a,b / r,1,inf / s,2,3", "--balance", "--minimize", 4),
        (";a;b / r;1,234;2 / s;3;4", "--finish", '--decimal "."', 1238),
        (",a,b,c / r,1,2,3 / s,3,1,2 / t,2,3,1", "--finish", "--minimize", 3),
    ],
)
def test_advice_works_when_it_is_followed(run, text, flags, flag, total):
    told = run(text, flags)
    told = " ".join([told["message"], *told["notes"]]) if isinstance(told, dict) else told
    assert f"pass {flag}." in told
    assert run(text, f"{flags} {flag}")["objective"] == total


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("worker,job,cost / 1,1,7 / 1,2,3 / 2,1,4 / 1,2,8", "Lines 3 and 5 .* '1' and '2'"),
        ("worker,job,cost / Ida,a,7 / Ida,b,3 / ,a,4 / Jon,b,8", "Line 4 lacks a name"),
        ("worker,job,cost / A,a,7 / A,b,about 3 / B,a,4 / B,b,8", "Line 3 .* 'about 3'"),
        (SUPPLY.replace("3,1", "3,5"), "'Supply' seems to give supplies"),
        ("[[7 3 ... 9] / [4 8 ... 5]]", "printed with ..."),
        (",a,b / r,1,#DIV/0! / s,2,3", "Cell 3 of line 2 holds the error #DIV/0!"),
    ],
)
def test_what_has_no_right_total_is_refused(run, text, cause):
    assert re.search(cause, run(text, LEAST))


def test_a_result_on_ranks_counts_the_choices_and_names_real_columns(run):
    printed = run(
        ",Bees,Moss / Ida,1,2 / Jon,1,3 / Kit,1,", f"{LEAST} --capacity 2 --missing forbid"
    )
    assert (printed["assignment"], printed["column_names"]) == ([1, 0, 0], ["Bees", "Moss"])
    assert printed["choices"] == {"counts": [2, 1], "none": []}
    assert "2 got their first choice and 1 their second" in printed["message"]


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("tea,milk / milk,tea,jam / saw,nail / nail,saw", "--layout baskets"),
        ("A,tea,milk / B,Milk,tea,jam / C,saw,nail / D,nail,saw", "--layout baskets --index"),
        ("user,item / A,tea / A,milk / B,tea / B,milk / C,saw / C,nail / D,saw / D,nail", ""),
    ],
)
def test_baskets_are_clustered(run, text, flags):
    assert run(text, flags, "cluster")["clusters"] == [[0, 1], [2, 3]]


def test_a_list_of_visits_gives_two_cells(run):
    visits = "lathe,axle / lathe,pin / mill,axle / mill,pin / press,lid / oven,lid"
    printed = run(f"machine,part / {visits}", "", "cells")
    assert (printed["names"], printed["efficacy"]) == (["lathe", "mill", "press", "oven"], 1)


def test_a_forms_time_is_not_the_names(run):
    answers = [f"2025/03/01 9:{at:02}:00,P{at},{at % 2},{1 - at % 2}" for at in range(14)]
    for flags in ("", "--drop Timestamp"):
        printed = run(" / ".join(["Timestamp,Name,Tea,Jam", *answers]), flags, "cluster")
        assert (printed["names"][:2], len(printed["clusters"])) == (["P0", "P1"], 2)
