"""import rowtrace, and %load_ext rowtrace."""

import datetime as dt
import os
import signal
import subprocess
import sys
import threading
import time
import uuid
from decimal import Decimal
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pytest
import rowtrace
from clients import MIME, ROOT, Kernel
from jupyter_client.manager import start_new_kernel

ODD = "'); SELECT \"x\\' :year {{year}} --\n%help"
BERLIN = dt.timezone(dt.timedelta(hours=1))
SLEEPING = "SELECT count(*) FROM pg_stat_activity WHERE wait_event = 'PgSleep'"


@pytest.fixture(scope="module", autouse=True)
def this_checkout():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("ROWTRACE_BINARY", str(ROOT / "rowtrace"))
        patch.setenv("PYTHONPATH", str(ROOT / "install"))
        yield


@pytest.fixture(scope="module")
def db(this_checkout):
    with rowtrace.connect("embedded") as connection:
        sales = {
            "Receipt": range(200),
            "region": ["North", ODD] * 100,
            "amount": Decimal("1.25"),
            "year": [2025] * 20 + [2026] * 180,
        }
        connection.load(pd.DataFrame(sales), "sales", key="receipt")
        yield connection


@pytest.fixture(scope="module")
def address(db):
    """Where another connection finds the same server."""
    (row,) = db.sql("SELECT current_setting('unix_socket_directories'), current_setting('port'), user, current_database()").json[
        "rows"
    ]
    return "host={} port={} user={} dbname={}".format(*row)


@pytest.fixture
def report(db):
    return db.sql("SELECT region, sum(amount) AS total FROM sales WHERE year = :year GROUP BY 1 ORDER BY 1 DESC", year=2026)


def eventually(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def sleepers(db):
    return int(db.sql(SLEEPING).json["rows"][0][0])


def test_a_row_is_traced_to_all_its_sources(db, report):
    assert report.df().to_dict("list") == {"region": ["North", ODD], "total": [Decimal("112.50")] * 2}
    answer = report.provenance(rows=[0])
    assert sorted(answer["sales"].df().receipt) == list(range(20, 200, 2))
    assert list(answer) == ["sales"] and len(answer["Sales"]) == answer["public.sales"].pl().height == 90
    by_value = report.provenance(where="region = :r", parameters={"r": ODD}, strategy="naive", limit="all")
    assert set(by_value["sales"].df().region) == {ODD} and by_value.json["strategy"] == "naive"
    assert len(report.provenance(rows=slice(None))["sales"]) == len(report.provenance(rows=report.df().index)["sales"]) == 180
    assert report.materialize(keys="all").json["kind"] == "materialization"
    assert db.sql(f"SELECT count(*) FROM {report.name}").json["rows"] == [["2"]]
    assert "<table" in report._repr_html_() and "commandlinker" not in report._repr_html_()


def test_the_analysts_questions(db, report):
    assert report.why("total", row=0).json["value"] == "112.50"
    assert report.why(row=0, vs=1, by=["region", "year"]).json["aggregates"][0]["input_count"] == 90
    assert report.whynot("sales", where="receipt = :n", parameters={"n": 3}).json["verdict"] == "missing"
    assert report.whynot(where="region = 'North'").json["present_rows"] == [0]
    changed = report.impact("sales", where="receipt = 20", set="amount = :more", parameters={"more": Decimal("2.25")})
    assert changed.json["changes"][0]["after"] == ["North", "113.50"]
    query = 'SELECT region AS "The Region", count(*) FROM sales WHERE receipt > :least GROUP BY 1'
    before, after = db.sql(query, least=-1), db.sql(query, least=0)
    assert before.diff(after, key="The Region").json["changes"][0]["after"] == ["North", "99"]
    assert before.diff().json["change_count"] == 0


def test_results_keep_their_own_rows(db):
    db.run('CREATE TABLE "Odd Lines" AS SELECT generate_series(1, 60) AS n')
    first = db.run('%%frame same\nSELECT count(*) FROM "Odd Lines" a JOIN "Odd Lines" b ON b.n = 1')
    db.run("%%frame same\nSELECT 'other'")
    assert first.df().values.tolist() == [[60]]
    early, late = first.provenance(), first.provenance()
    assert len(early["a"].df()) == 60
    with pytest.raises(KeyError, match="Several tables.*a, b"):
        early["Odd Lines"]
    db.run('DELETE FROM "Odd Lines" WHERE n = 1')
    assert len(early["a"].df()) == 60 and late["b"].df().n.tolist() == [1]
    with pytest.raises(rowtrace.StaleFrame):
        late["a"].df()


def test_types_go_in_and_out(db):
    data = pd.DataFrame(
        {
            "whole": pd.array([2**62 + 1, None], dtype="Int64"),
            "exact": [Decimal("12345678901234567890.123456789"), None],
            "day": [dt.date(1, 1, 1), None],
            "moment": pd.Series([dt.datetime(2026, 3, 29, 1, 30, 0, 5, BERLIN), None], dtype="datetime64[us, UTC]"),
            "span": pd.Series([dt.timedelta(days=-1, seconds=5), None], dtype="timedelta64[us]"),
            "flag": pd.array([True, None], dtype="boolean"),
            "doc": [{"a": [1, None]}, {"b": "x"}],
            "list": [[1, None], []],
            "id": [uuid.UUID(int=7), None],
            "raw": [b"\0\xff", None],
            "words": ["", None],
            "number": [0.1, float("inf")],
        }
    )
    loaded = db.load(data, "typed")
    assert [column["type"] for column in loaded.json["columns"]][5:9] == ["boolean", "jsonb", "bigint[]", "uuid"]
    result = db.sql("TABLE typed")
    pd.testing.assert_frame_equal(result.df(), data)
    polars = result.pl()
    assert polars.row(0)[:6] == tuple(data.iloc[0, :6]) and polars["id"][0] == str(data.id[0])
    db.load(polars.lazy(), "typed", replace=True)
    assert db.sql("TABLE typed").pl().equals(polars)
    assert db.sql("TABLE typed LIMIT 0").df().shape == (0, 12)


def test_awkward_data_frames(db):
    indexed = pd.DataFrame({"kind": pd.Categorical(["a", "b"]), 5: [10**30, 1]}, index=pd.Index([7, 8], name="id"))
    db.load(indexed, "awkward", key="id")
    assert db.sql("TABLE awkward").df().values.tolist() == [[7, "a", 10**30], [8, "b", 1]]
    db.load(pl.DataFrame({"doc": pl.Series([{"a": 1}], dtype=pl.Object)}), "awkward", replace=True)
    assert db.sql("SELECT doc ->> 'a', interval '1 mon 2 days' FROM awkward").pl().row(0)[1] == {
        "months": 1,
        "days": 2,
        "nanoseconds": 0,
    }
    for mixed in [[1, "a"], [dt.date(2026, 1, 1), dt.datetime(2026, 1, 1, 5)]]:
        with pytest.raises(rowtrace.UsageError, match="Column m .* mixes"):
            db.load(pd.DataFrame({"m": pd.Series(mixed, dtype=object)}), "mixed")
    with pytest.warns(UserWarning, match="as text"):
        assert db.sql("SELECT 'infinity'::date AS d").df().d[0] == "infinity"


def test_parameters_come_back_as_they_went(db):
    values = [ODD, -5, 2**40, 10**30, 0.1, Decimal("-1.50"), True, b"\0'", uuid.UUID(int=1), {"a": [ODD]}, [1, None], ["a", ODD]]
    values += [
        dt.date(2026, 1, 2),
        dt.datetime(2026, 1, 2, 3, tzinfo=BERLIN),
        dt.time(1, 2),
        dt.timedelta(days=-2, microseconds=1),
    ]
    values += [np.int64(3), np.datetime64("2026-01-02T03:04", "ns"), pd.Timestamp("2026-01-02")]
    for value in values:
        assert db.sql("SELECT :v AS v", v=value).df().v[0] == value
    assert db.sql("SELECT :a IS NULL, :b IS NULL, 2 IN :c", a=None, b=pd.NaT, c=pd.Series([1, 2])).json["rows"] == [["t"] * 3]


def test_errors_have_the_kernels_names(db, report, tmp_path, monkeypatch):
    with pytest.raises(rowtrace.SQLError, match="42703"):
        db.sql("SELECT nothing")
    with pytest.raises(rowtrace.UsageError, match="numbered 0 to 1"):
        report.provenance(row=7)
    with pytest.raises(rowtrace.UsageError, match="Did you mean naive"):
        report.provenance(row=0, strategy="naiv")
    with pytest.raises(rowtrace.UsageError, match="no such value"):
        db.sql("SELECT :v", v=object())
    with pytest.raises(rowtrace.Unsupported):
        db.sql("SHOW work_mem").provenance()
    with pytest.raises(rowtrace.ConnectionError) as refusal:
        rowtrace.connect(f"host={tmp_path} password=hunter2")
    assert "hunter2" not in str(refusal.value)
    monkeypatch.chdir(tmp_path)
    Path('a "b".csv').write_text("n\n1\n")
    assert db.load('a "b".csv').json["table"] == "a_b"


def test_a_password_is_asked_for(db, address, monkeypatch):
    rules = "VALUES ('local all guarded scram-sha-256'), ('local all all trust')"
    db.sql("SET password_encryption = 'scram-sha-256'; CREATE ROLE guarded LOGIN PASSWORD :secret", secret="it's")
    db.sql(f"SHOW hba_file \\gset\nCOPY ({rules}) TO :'hba_file'; SELECT pg_reload_conf(), pg_sleep(0.2)")
    with pytest.raises(rowtrace.ConnectionError, match="password"):
        rowtrace.connect(address + " user=guarded")
    monkeypatch.setattr("rowtrace._helper.ask_password", lambda prompt: "it's")
    with rowtrace.connect(address + " user=guarded") as guarded:
        assert guarded.sql("SELECT user").json["rows"] == [["guarded"]]


def test_ctrl_c_cancels_on_the_server(db, address):
    with rowtrace.connect(address) as other:
        threading.Thread(target=lambda: (eventually(lambda: sleepers(db)), os.kill(os.getpid(), signal.SIGINT))).start()
        with pytest.raises(rowtrace.Interrupted):
            other.sql("SELECT pg_sleep(600)")
        assert sleepers(other) == 0
    with pytest.raises(rowtrace.ConnectionError, match="closed"):
        other.sql("SELECT 1")


def test_the_helper_is_private_and_ends_with_python(db, address):
    script = """import os, sys, rowtrace
db = rowtrace.connect(sys.argv[1])
print(db._helper._process.pid, db._helper.folder, flush=True)
if os.fork() == 0:  # a child that keeps the helper's pipe open
    sys.stdin.read()
    os._exit(0)
db.sql("SELECT pg_sleep(600)")"""
    with subprocess.Popen(
        [sys.executable, "-c", script, address], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as python:
        pid, folder = python.stdout.readline().split()
        eventually(lambda: sleepers(db))
        assert Path(folder).stat().st_mode & 0o077 == 0
        python.kill()
        eventually(lambda: not sleepers(db) and not Path(folder).exists())
        state = ["ps", "-o", "stat=", "-p", pid]
        eventually(lambda: subprocess.run(state, capture_output=True, text=True).stdout.strip()[:1] in ("", "Z"))
    assert db.sql("SHOW listen_addresses").json["rows"] == [[""]]


class PythonKernel(Kernel):
    def __init__(self) -> None:
        self.manager, self.client = start_new_kernel(kernel_name="python3")


def test_magics_in_ipython(address):
    ipython = PythonKernel()
    try:
        ipython.must(f"import pandas\naddress, odd = {address!r}, {ODD!r}")
        ipython.must("%load_ext rowtrace\n%reload_ext rowtrace\n%connect {{address}}")
        ipython.must("wanted = pandas.DataFrame({'region': [odd]})")
        reply = ipython.must(
            "%%rowtrace found\n%load {{wanted}}\nSELECT count(*) FROM sales JOIN wanted USING (region) WHERE region = {{odd}}"
        )
        outputs = reply.contents("display_data", "execute_result")
        assert [output["data"][MIME]["kind"] for output in outputs if MIME in output["data"]] == ["load", "frame"]
        assert reply.result["rows"] == [["100"]] and "commandlinker" in outputs[-1]["data"]["text/html"]
        assert ipython.must("found").result == reply.result
        ipython.must("""answer = %provenance sales where="count = 100 AND '$odd {odd}' <> {{odd}}" """)
        ipython.must("assert len(answer['sales'].df()) == 100")
        failure = ipython.run("%%rowtrace\nSELECT {{nothing}}").content
        assert failure["ename"] == "UsageError" and len(failure["traceback"]) == 1
        ipython.must("assert all('IPython' in get_ipython().find_magic(name).__module__ for name in ['load', 'config'])")
        assert "display_rows" in ipython.must("%rowtrace %config").everything
    finally:
        ipython.close()
