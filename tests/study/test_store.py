"""Studies that are kept on disk."""

import errno
import os
import signal
import zipfile

import numpy as np
import pytest

from relia_core.errors import ReliaError
from relia_core.study import store as store_module
from relia_core.study.keeper import Keeper, copy_kept
from relia_core.study.store import Store
from relia_core.study.study import Study
from tests.analyses.driver import ask, study_with
from tests.study.sample import collect
from tests.support import EXAMPLES

NOTES = ("report.notes",)
LARGE = "Hours\n" + "\n".join(map(str, range(1, 30_000)))


@pytest.fixture
def store(tmp_path):
    return Store(tmp_path / "studies")


def kept(store, data=EXAMPLES / "iec_annex_b.csv"):
    keeper = Keeper(store, study_with(lives=data))
    return noting(keeper, "first")


def noting(keeper, text):
    keeper.study.set(NOTES, text)
    keeper.keep()
    return keeper


def notes_at(store, address):
    return store.load(address)[0].settings[NOTES]


def test_a_look_at_an_example_keeps_nothing(store):
    keeper = Keeper(store, Study())
    ask(keeper.study, "weibull")
    keeper.keep()
    assert not keeper.address and not store.folder.exists()


def test_a_study_is_listed_renamed_copied_and_deleted(store):
    address = kept(store).address
    store.rename(address, "../Seals\n2026")
    copy = copy_kept(store, address)
    assert {one.name for one in store.listed()} == {"../Seals 2026", "../Seals 2026 (copy)"}
    store.delete(address)
    assert [one.address for one in store.listed()] == [copy] and notes_at(store, copy) == "first"


@pytest.mark.parametrize("address", ["", "..", "../" + "a" * 32, "a" * 31, "a" * 32])
def test_only_a_whole_address_opens_a_study(store, address):
    kept(store)
    with pytest.raises(ReliaError, match="address"):
        store.load(address)


def test_large_data_and_a_large_report_are_written_once(store):
    keeper = kept(store, LARGE)
    answer = ask(keeper.study, "weibull")
    collect(
        keeper.study,
        "weibull",
        "Lives",
        [answer, ask(keeper.study, "weibull", "Lives")],
        "Lives",
    )
    noting(keeper, "second")
    folder = store.folder / keeper.address
    large = {file: file.stat().st_ino for file in folder.glob("*.data")}
    for text in "abc":
        noting(keeper, text)
    assert len(large) == 2 and large == {one: one.stat().st_ino for one in folder.glob("*.data")}
    assert [file.stat().st_size < 3000 for file in folder.glob("*.relia")] == [True, True]
    study, _ = store.load(keeper.address)
    assert study.sources["lives"].file.content == LARGE.encode() and len(study.report) == 1


def test_data_that_no_revision_needs_is_removed(store):
    keeper = kept(store, LARGE)
    keeper.study.drop("lives")
    noting(noting(keeper, "second"), "third")
    assert not list((store.folder / keeper.address).glob("*.data"))


def test_the_later_of_two_tabs_goes_on_as_a_copy_and_says_so(store):
    first = kept(store)
    second = Keeper.at(store, first.address)
    noting(first, "from the first")
    assert second.is_behind
    noting(second, "from the second")
    assert "another tab" in second.news and not first.news
    assert notes_at(store, first.address) == "from the first"
    assert notes_at(store, second.address) == "from the second"


def test_a_full_disk_is_reported_and_leaves_the_last_copy(store, monkeypatch):
    def refuse(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    keeper = kept(store)
    with monkeypatch.context() as patch:
        patch.setattr(store_module.os, "fsync", refuse)
        noting(keeper, "second")
    assert "disk is full" in keeper.trouble and notes_at(store, keeper.address) == "first"
    keeper.keep()
    assert not keeper.trouble and notes_at(store, keeper.address) == "second"


def test_a_damaged_revision_gives_way_to_the_one_before(store):
    address = noting(kept(store), "second").address
    older, newer = sorted((store.folder / address).glob("*.relia"))
    newer.write_bytes(newer.read_bytes()[:-50])
    again = Keeper.at(store, address)
    assert again.study.settings[NOTES] == "first" and "damaged" in again.news
    older.write_bytes(b"")
    with pytest.raises(ReliaError, match="damaged"):
        store.load(address)


def test_a_revision_from_a_newer_release_is_left_alone(store):
    address = noting(kept(store), "second").address
    newest = max((store.folder / address).glob("*.relia"))
    with zipfile.ZipFile(newest, "w") as archive:
        archive.writestr("format.json", '{"format": "relia-study", "version": 99, "relia": "9"}')
    with pytest.raises(ReliaError, match="newer Relia"):
        store.load(address)
    assert newest.exists()


def _save_until_killed(store, address, seconds, acknowledge):
    """In a child process, which an alarm ends at an arbitrary point with no tidying up."""
    try:
        keeper = Keeper.at(store, address)
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.setitimer(signal.ITIMER_REAL, seconds)
        while not keeper.trouble:
            count = int(keeper.study.settings[NOTES]) + 1
            keeper.study.sources = study_with(lives=f"{LARGE}\n{count}").sources
            noting(keeper, str(count))
            os.write(acknowledge, f"{count} ".encode())
    finally:
        os._exit(1)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_process_that_is_killed_while_it_saves_never_loses_the_last_good_copy(store):
    address, saved = noting(kept(store, f"{LARGE}\n0"), "0").address, 0
    for seconds in np.random.default_rng(0).uniform(0.001, 0.03, 60):
        reading, writing = os.pipe()
        if (child := os.fork()) == 0:
            _save_until_killed(store, address, seconds, writing)
        os.close(writing)
        with os.fdopen(reading) as pipe:
            acknowledged = max([saved, *map(int, pipe.read().split())])
        assert os.WTERMSIG(os.waitpid(child, 0)[1]) == signal.SIGALRM
        study, warning = store.load(address)
        saved = int(study.settings[NOTES])
        assert not warning and saved in (acknowledged, acknowledged + 1)
        assert study.sources["lives"].file.content.endswith(f"\n{saved}".encode())
    assert saved > 0
