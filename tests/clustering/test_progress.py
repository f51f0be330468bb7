import pytest
from tqdm import tqdm

from roughcut_widget import InputError, cluster, form_cells
from roughcut_widget.examples import machine_shop

both_jobs = pytest.mark.parametrize("job", [cluster, form_cells])
SHOP = machine_shop(8, 10, 2, noise=0.2)


@both_jobs
def test_a_bar_shows_only_when_asked_for_and_ends_full(job, capsys):
    quiet = job(SHOP)
    assert capsys.readouterr() == ("", "")
    assert job(SHOP, progress=True) == quiet
    assert "100%" in capsys.readouterr().err


@both_jobs
def test_an_interrupt_closes_the_bar_and_spoils_no_later_run(job, monkeypatch):
    expected, bars = job(SHOP), []

    def interrupt(bar, count):
        bars.append(bar)
        raise KeyboardInterrupt

    monkeypatch.setattr(tqdm, "update", interrupt)
    with pytest.raises(KeyboardInterrupt):
        job(SHOP, progress=True)
    assert bars[0].disable, "tqdm sets this on closing"
    assert job(SHOP) == expected


@both_jobs
def test_progress_must_be_true_or_false(job):
    with pytest.raises(InputError, match="progress is 'yes'"):
        job(SHOP, progress="yes")
