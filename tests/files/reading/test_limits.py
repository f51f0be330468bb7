import io
import tracemalloc
import zipfile

import pytest
from numpy.lib import format as npy_format

from roughcut_widget import InputError, read_table
from roughcut_widget.files.reading import xlsx
from roughcut_widget.files.tables import read_bytes


def test_the_row_limit_itself_is_allowed():
    assert read_bytes(b"a,b\n" + b"1,0\n" * 20_000).frame.shape == (20_000, 2)


def npy_header(shape):
    stream = io.BytesIO()
    header = {"descr": "<f8", "fortran_order": False, "shape": shape}
    npy_format.write_array_header_1_0(stream, header)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("data", "limit"),
    [
        (b"1,0\n" * 20_001, "20,000"),
        (b"1,0\n" * 2_000_000, "20,000"),
        (b"1," * 200_000, "100,000"),
        (b"[" + b"[1]," * 30_000 + b"[1]]", "20,000"),
        (b"[" * 100_000, "nested deeper than the limit of 20"),
        (b"30000\n1 2 3\n", "20,000"),
        (b"2 900000000\n1 1 2\n2 3\n", "100,000"),
        (npy_header((10**6, 10**6)), "20,000"),
    ],
    ids=range(8),
)
def test_a_table_past_a_limit_is_refused_before_it_is_built(data, limit):
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=limit):
            read_bytes(data)
        assert tracemalloc.get_traced_memory()[1] < 30e6
    finally:
        tracemalloc.stop()


def test_a_huge_file_is_refused_by_its_size(tmp_path):
    path = tmp_path / "huge.csv"
    with path.open("wb") as file:
        file.truncate(1_100_000_000)
    with pytest.raises(InputError, match=r"1\.10 GB, and the limit is 1 GB"):
        read_table(path)


def test_a_workbook_is_refused_by_its_unpacked_size(monkeypatch):
    monkeypatch.setattr(xlsx, "MAX_UNPACKED_BYTES", 10**6)
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", b" " * 3_000_000)
    with pytest.raises(InputError, match="unpacks to 3 MB"):
        read_bytes(stream.getvalue())
