"""Text files: each variant gives the clean file's table, a note, or a message with the cause."""

import csv

import numpy as np
import pandas as pd
import pytest

from roughcut_widget import InputError, InputWarning, optimum, read_table
from roughcut_widget.inputs.attributes import as_attributes
from roughcut_widget.inputs.files.tables import read_bytes, read_text

CLEAN = "Worker,Lift,Dig,Café\nZoë,4.5,1200,7\nBig crane,3,8.75,-1.5\nRené,5,4,9\n"
VALUES = [[4.5, 1200, 7], [3, 8.75, -1.5], [5, 4, 9]]
NAMES, JOBS = ["Zoë", "Big crane", "René"], ["Lift", "Dig", "Café"]
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
TICKS = "name,fur,wings,swims\nworm,,,\ncat,x,,\nduck,,X,x\nslug,,,\n"


def parts(reading):
    frame = reading.frame
    return frame.to_numpy().tolist(), list(frame.index), list(frame.columns)


SAME = {
    "clean": CLEAN,
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "decimal commas": GERMAN,
    "tabs and decimal commas": GERMAN.replace(";", "\t"),
    "thousands points": GERMAN.replace("1200", "1.200"),
    "thousands spaces": GERMAN.replace("1200", "1\u00a0200"),
    "thousands commas": CLEAN.replace("1200", '"1,200"'),
    "currency": CLEAN.replace("1200", '"$1,200.00"').replace("-1.5", "($1.50)"),
    "per cent": CLEAN.replace("4.5", "450%"),
    "unicode minus": CLEAN.replace("-", "−"),
    "full-width digits": CLEAN.replace("4.5", "４．５"),
    "exponents": CLEAN.replace("1200", "1.2E+03"),
    "windows line ends": CLEAN.replace("\n", "\r\n"),
    "doubled line ends": CLEAN.replace("\n", "\r\r\n"),
    "old mac line ends": CLEAN.replace("\n", "\r"),
    "empty corner": CLEAN.replace("Worker", ""),
    "header one cell short": CLEAN.replace("Worker,", ""),
    "trailing separator": CLEAN.replace("\n", ",\n"),
    "trailing separator below the header": CLEAN.replace("\n", ",\n").replace("é,\n", "é\n"),
    "spaces after separators": CLEAN.replace(",", ", "),
    "title": "Costs for 2024\n\n" + CLEAN,
    "padded title": "Costs,,,\n,,,\n" + CLEAN,
    "comments": '# by "us, today\n' + CLEAN.replace("\nRené", "\n#later\nRené"),
    "empty rows": CLEAN.replace("\n", "\n\n") + ",,,\n",
    "offset": "".join(f",,{line}\n" for line in ["", *CLEAN.splitlines()]),
    "sep line": "sep=;\n" + GERMAN,
    "code fence": f"```csv\n{CLEAN}```",
    "markdown": "|Worker|Lift|Dig|Café|\n|---|---|---|---|\n"
    + "".join(f"| {line.replace(',', ' | ')} |\n" for line in CLEAN.splitlines()[1:]),
    "spaces and quotes": CLEAN.replace("Big crane", '"Big crane"').replace(",", " "),
    "printed frame": pd.DataFrame(VALUES, NAMES, JOBS).to_string(),
    "page break": CLEAN.replace("\nRené", "\n\f\nRené"),
    "parted accents": CLEAN.replace("ë", "e\u0308"),
    "names padded with NUL": CLEAN.replace("Zoë", "Zoë\0\0"),
}
NOTED = {
    "footer": (CLEAN + "\nSource: our survey\n", "Line 6 was left out as a footer"),
    "details above": ("Exported,2024-01-05\n" + CLEAN, "Line 1 was left out as a title"),
    "two header rows": ("Who,Outside,,Inside\n" + CLEAN, "Line 1 was left out as a title"),
    "units": (CLEAN.replace("é\n", "é\n,min,h,s\n", 1), "Line 2 was left out as a row of units"),
    "total row": (CLEAN + "Total,12.5,1212.75,14.5\n", "'Total', sums the others"),
    "repeated header": (CLEAN.replace("René", "Worker,Lift,Dig,Café\nRené"), "repeated at line 4"),
    "commented row": (CLEAN + "# Lorry,1,2,3\n", "Line 5 was left out as a comment"),
    "names last": (
        "Lift,Dig,Café,Worker\n4.5,1200,7,Zoë\n3,8.75,-1.5,Big crane\n5,4,9,René\n",
        "'Worker' was read as the names",
    ),
}


@pytest.mark.parametrize("variant", SAME)
def test_a_variant_reads_as_the_clean_file(variant):
    reading = read_bytes(SAME[variant].encode())
    assert (parts(reading), reading.notes) == ((VALUES, NAMES, JOBS), ())


@pytest.mark.parametrize("variant", NOTED)
def test_what_is_left_out_gets_a_note(variant):
    text, note = NOTED[variant]
    reading = read_text(text)
    assert parts(reading) == (VALUES, NAMES, JOBS)
    assert [note in each for each in reading.notes] == [True]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_encodings_need_no_note(encoding):
    reading = read_bytes(CLEAN.encode(encoding))
    assert (parts(reading), reading.notes) == ((VALUES, NAMES, JOBS), ())


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Zoë", "Müller"]),
        ("mac_roman", ["Zoë", "Müller"]),
        ("cp1250", ["Łódź", "Wrocław"]),
        ("cp1251", ["Москва", "Новосибирск"]),
        ("cp932", ["東京タワー", "大阪の工場"]),
    ],
)
def test_a_code_page_is_guessed_with_a_note_and_can_be_named(encoding, names):
    data = f",a,b\n{names[0]},1,2\n{names[1]},3,4\n".encode(encoding)
    guessed, named = read_bytes(data), read_bytes(data, encoding=encoding)
    assert list(guessed.frame.index) == list(named.frame.index) == names
    assert "encoding=" in guessed.notes[0]
    assert not named.notes


def test_one_stray_byte_does_not_spoil_the_other_names():
    reading = read_bytes(CLEAN.replace("Dig", "Dîg").encode().replace("ë".encode(), b"\xeb"))
    assert list(reading.frame.index) == NAMES
    assert "Line 2" in reading.notes[0]


@pytest.mark.parametrize(
    "names",
    [
        ["NA", "null", "None"],
        ["007", "1e5", "1.10"],
        ["frog", "frog", "toad"],
        ["101", "205", "330"],
        ["x", "y", "n"],
        ["#1", "#2", "#3"],
        ["<b>x</b>", "=1+1", "東京"],
        ["Hall, east", 'the "big" one', "two\nlines"],
    ],
)
@pytest.mark.parametrize("corner", [None, "name"])
def test_names_are_kept_as_written(names, corner):
    text = pd.DataFrame(VALUES, names, names).to_csv(index_label=corner)
    reading = read_text(text)
    assert (parts(reading), reading.notes) == ((VALUES, names, names), ())


@pytest.mark.parametrize(
    ("text", "values", "header", "index", "note"),
    [
        ("7", [[7]], False, False, None),
        ("4 5\n4 5", [[4, 5], [4, 5]], False, False, None),
        ("1,5 2,5\n3,5 4", [[1.5, 2.5], [3.5, 4]], False, False, None),
        ("1\t\t1\n30\t4\n5\t\t\t6", [[1, 1], [30, 4], [5, 6]], False, False, None),
        ("a,b\n4,5\n4,6", [[4, 5], [4, 6]], True, False, None),
        ("a,4,5\nb,4,6", [[4, 5], [4, 6]], False, True, None),
        (",0,1\n0,4,5\n1,4,6", [[4, 5], [4, 6]], True, True, None),
        ("1 2\n1 5 6\n2 7 8", [[5, 6], [7, 8]], True, True, None),
        ("1 2 3\n4 5 7\n9 8 6", [[1, 2, 3], [4, 5, 7], [9, 8, 6]], False, False, "header=True"),
        (
            "1 2 3\n4 5 7\n9 8 6\n1 1 1",
            [[4, 5, 7], [9, 8, 6], [1] * 3],
            True,
            False,
            "header=False",
        ),
        ("1,5,5,5\n2,7,7,7\n3,9,9,9", [[5] * 3, [7] * 3, [9] * 3], False, True, "index=False"),
        ("a,b,c\n11,5,5\n25,7,7", [[11, 5, 5], [25, 7, 7]], True, False, "index=True"),
        ("1,234;2,500\n3,100;4,000", [[1.234, 2.5], [3.1, 4]], False, False, "decimal='.'"),
        ("1.234;950\n2.100;7", [[1234, 950], [2100, 7]], False, False, "decimal='.'"),
        ("1,234\t950\n2,100\t7", [[1234, 950], [2100, 7]], False, False, "decimal=','"),
        ("1.234,950\n2.100,7", [[1.234, 950], [2.1, 7]], False, False, None),
        ("3,2,0\n0,1,0\n0,0,1", [[3, 2, 0], [0, 1, 0], [0, 0, 1]], False, False, "header=True"),
        ("1,2,3\n0,1,0", [[0, 1, 0]], True, False, None),
        (
            ",x,\n,x,x\nx,x,",
            [[None, "x", None], [None, "x", "x"], ["x", "x", None]],
            False,
            False,
            None,
        ),
        ("inf,1\n−∞,2", [[np.inf, 1], [-np.inf, 2]], False, False, None),
        (
            ",a,b,Total\nc,1,2,3\nd,3,4,7\nTotal,4,6,10",
            [[1, 2], [3, 4]],
            True,
            True,
            "last column, 'Total'",
        ),
        (",a,b\nc,1,2\nd,3,4\nTotal,9,9", [[1, 2], [3, 4], [9, 9]], True, True, None),
    ],
)
def test_a_guess_is_made_known_where_the_file_is_ambiguous(text, values, header, index, note):
    reading = read_text(text)
    assert (parts(reading)[0], reading.header, reading.index) == (values, header, index)
    assert note in " ".join(reading.notes) if note else not reading.notes


def test_options_settle_an_ambiguous_file():
    reading = read_text("1 2 3\n4 5,000 7\n9 8 6", header=True, index=True, decimal=",")
    assert (parts(reading), reading.notes) == (([[5, 7], [8, 6]], ["4", "9"], ["2", "3"]), ())


def test_read_table_warns_of_a_guess(tmp_path):
    path = tmp_path / "numbers.txt"
    path.write_text("1 2 3\n4 5 7\n9 8 6")
    with pytest.warns(InputWarning, match="read as values"):
        assert read_table(path).shape == (3, 3)


@pytest.mark.parametrize(
    ("text", "place"),
    [
        (",2.5,3\n4,5,6\n7,8,9", (0, 0)),
        (",2,3\n4,,6\n7,8,", (0, 0)),
        ("4,NA,3\n4,5,6\n7,8,9", (0, 1)),
        (",a,b\nc,1,2\nd,,", (1, 0)),
    ],
)
def test_a_missing_value_stays_in_its_place(text, place):
    assert np.isnan(read_text(text).frame.iloc[place])


@pytest.mark.parametrize("cell", ["1_000", "1e999", "2024-01-05", "1.2.3", "10²", 2**53 + 1])
def test_what_a_float_would_get_wrong_is_left_for_the_checks(cell):
    assert read_text(f",a,b\nc,1,2\nd,3,{cell}").frame.iloc[1, 1] == cell


@pytest.mark.parametrize(
    "text",
    [
        TICKS,
        TICKS.replace(",", "\t"),
        TICKS.partition("\n")[2],
        "Animals,,,\n" + TICKS + "\nx means yes\n",
        "\n".join(line.rstrip(",") for line in TICKS.splitlines()),
        "fur,wings,swims\n,,\nx,,\n,X,x\n,,\n",
    ],
)
def test_objects_with_no_tick_are_kept(text):
    table = as_attributes(read_text(text).frame)
    assert table.values.tolist() == [[0, 0, 0], [1, 0, 0], [0, 1, 1], [0, 0, 0]]


@pytest.mark.parametrize("last", ["Key deer,fur,big", "Note,fur,big", "(other),?,?", "Zebra,,"])
def test_a_last_row_is_not_mistaken_for_a_footer(last):
    reading = read_text(f"name,coat,size\ncat,fur,small\ncod,scales,big\n{last}\n")
    assert (len(reading.frame), reading.notes) == (3, ())


def test_a_title_with_one_piece_a_column_gets_a_note_whose_mend_works():
    text = "Costs, in euros, for May\n4,5,9\n6,7,1\n2,8,3"
    assert "reads like a title" in read_text(text).notes[0]
    mended = read_text(f"# {text}")
    assert (mended.header, mended.frame.shape, mended.notes) == (False, (3, 3), ())
    assert read_text(text, header=True).notes == ()
    assert read_text(text.replace("Costs, in euros, for May", "Lift, Dig, Carry")).notes == ()


@pytest.mark.parametrize("kind", ["zeros and ones", "small counts", "symmetric fractions"])
def test_bare_values_whose_edges_match_raise_no_doubt(kind):
    rng = np.random.default_rng(0)
    values = rng.integers(2 if kind == "zeros and ones" else 3, size=(12, 12))
    values = rng.random((12, 12)) if kind == "symmetric fractions" else values
    values = np.maximum(values, values.T)
    reading = read_text("\n".join(",".join(map(str, row)) for row in values.tolist()))
    assert (reading.frame.to_numpy().tolist(), reading.notes) == (values.tolist(), ())


def test_a_rising_scale_on_both_edges_raises_a_doubt():
    reading = read_text("0,0.5,1.5,2.5\n0.5,4,5,9\n1.5,6,7,1\n2.5,2,8,3")
    assert "pass header=True" in reading.notes[0]


@pytest.mark.parametrize("title", ["Costs, in euros", "Costs of the jobs", "Table 1"])
@pytest.mark.parametrize("separator", ", ")
def test_a_title_that_the_separator_splits_is_not_the_header(title, separator):
    reading = read_text(f"{title}\n" + "c,4,5,9\nd,6,7,1\ne,2,8,3".replace(",", separator))
    assert parts(reading) == ([[4, 5, 9], [6, 7, 1], [2, 8, 3]], ["c", "d", "e"], [0, 1, 2])


@pytest.mark.parametrize("separator", ",;\t ")
@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
def test_a_table_wider_than_the_sample_is_read_whole(separator, quoting):
    values = np.random.default_rng(0).normal(size=(130, 300))
    frame = pd.DataFrame(values).rename(index="Worker {}".format, columns="Job {}".format)
    text = frame.to_csv(sep=separator, quoting=quoting)
    pd.testing.assert_frame_equal(read_text(text).frame, frame, check_exact=True)


def test_semicolons_in_some_names_do_not_part_the_cells():
    reading = read_text("Who x;0 y z\nJob 6 7 3\nb;1 5 2 3\nc;2 9 1 3\nd;3 2 9 1")
    assert list(reading.frame.index) == ["Job", "b;1", "c;2", "d;3"]


def test_a_first_column_of_categories_is_not_taken_for_names():
    reading = read_text("coat,tail\nfur,1\nfur,0\nscales,1\nfur,1")
    assert (reading.frame.shape, reading.index) == ((4, 2), False)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"# nothing\n", "only comments"),
        (b"Worker,Lift,Dig\n", "names but no values"),
        (b"1,2,3\n4,5\n6,7,8\n", "ragged: line 2 .* has 2 cells"),
        (b"4,5\n1,2,3\n6,7,8\n", "ragged: line 1"),
        (b",a,b\nHall, east,1,2\nc,3,4\n", "ragged: line 2 .*quotation marks"),
        (b',a,b\n"c,1,2\nd,3,4\n', "Line 2 opens a quotation mark"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not text"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", r"old \.xls"),
        (b"<!DOCTYPE html><table>", "web page"),
        (b"\xef\xbb\xbfa\n\xff", "Line 2 is not valid UTF-8"),
        (b" 3\n1 2 3 4\n5 6 7 8\n", "9 costs must follow, but 8 do"),
        (b"2 3\n1 1 2\n2 4\n", "Line 3 names part 4"),
        (b"3 3\n1 1 2\n2 3\n", "3 machines, but lists 2"),
    ],
)
def test_a_bad_file_is_refused_by_name_and_cause(data, cause):
    with pytest.raises(InputError, match=rf"^costs\.csv: .*{cause}"):
        read_bytes(data, "costs.csv")


@pytest.mark.parametrize(
    "option", [{"header": 0}, {"index": "no"}, {"decimal": ";"}, {"encoding": "x"}, {"sheet": "a"}]
)
def test_a_bad_option_is_refused_by_name(option):
    with pytest.raises(InputError, match=next(iter(option))):
        read_bytes(b"1,2\n3,4", **option)


def test_a_path_that_is_no_file_is_refused(tmp_path):
    with pytest.raises(InputError, match="There is no file"):
        read_table(tmp_path / "absent.csv")
    with pytest.raises(InputError, match="is a folder"):
        read_table(tmp_path)


def test_machines_may_come_in_any_order_and_have_no_part():
    reading = read_text("# a shop\n3 4\n2 1 3\n1 2\n3\n")
    assert parts(reading)[:2] == ([[0, 1, 0, 0], [1, 0, 1, 0], [0] * 4], ["M1", "M2", "M3"])


@pytest.mark.parametrize(("text", "costs"), [("2\n1\n2\n3\n4", [[1, 2], [3, 4]]), ("1\n0", [[0]])])
def test_one_column_that_reads_as_a_size_and_costs_raises_a_doubt(text, costs):
    reading = read_text(text)
    assert parts(reading)[0] == costs
    assert "put a name above it" in reading.notes[0]
    assert parts(read_text(f"legs\n{text}"))[0] == [[int(cell)] for cell in text.split()]


def test_costs_with_several_to_a_line_raise_no_doubt():
    assert read_text("2\n1 2 3\n4").notes == ()


def test_the_cost_benchmarks_have_their_published_least_cost(data):
    for size, least in [(100, 305), (200, 475)]:
        costs = read_table(data / f"assignment/assign{size}.txt")
        assert optimum(costs, maximize=False).objective == least


def test_the_cell_benchmarks_have_the_shape_in_their_names(data):
    paths = list((data / "cell-formation").glob("a*.txt"))
    assert len(paths) == 35
    for path in paths:
        assert "{}x{}".format(*read_table(path).shape) == path.stem.partition("_")[2]


def test_columns_named_like_marks_are_names_over_other_marks():
    reading = read_text("x,y\nY,N\nN,Y\nY,Y\n")
    assert list(reading.frame.columns) == ["x", "y"]
    assert as_attributes(reading.frame).dense().tolist() == [[1, 0], [0, 1], [1, 1]]
    assert "header=False" in " ".join(reading.notes)


def test_one_cyrillic_name_is_not_taken_for_korean():
    reading = read_bytes(",a,b\nДеве Зомоте,1,2\nCrane,3,4\n".encode("cp1251"))
    assert list(reading.frame.index) == ["Деве Зомоте", "Crane"]
