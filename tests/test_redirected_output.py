import io
import sys

from roughcut_widget.cli import main


def test_a_pipe_in_windows_code_page_gets_every_letter_as_utf_8(tmp_path, monkeypatch):
    (tmp_path / "jobs.csv").write_text(",Lift,Dig\nŁukasz,1,2\n東京,3,1\n", encoding="utf-8")
    pipe = io.BytesIO()
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(pipe, encoding="cp1252"))
    assert main(["solve", str(tmp_path / "jobs.csv")]) == 0
    assert "Łukasz" in pipe.getvalue().decode()
    assert "東京" in pipe.getvalue().decode()
