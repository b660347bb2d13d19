"""The kernel as a process: how it ends, and what it takes of the machine."""

import os
import re
import resource
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from clients import Kernel

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc, or sets another process's limits")


def eventually(condition) -> bool:
    deadline = time.monotonic() + 60
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.05)
    return condition()


def running(pid: int) -> bool:
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True).stdout.strip()
    return state != "" and not state.startswith("Z")


def embedded_server(kernel: Kernel) -> tuple[int, Path]:
    query = r"SELECT split_part(pg_read_file('postmaster.pid'), E'\n', 1), current_setting('unix_socket_directories')"
    pid, folder = kernel.must(query).result["rows"][0]
    return int(pid), Path(folder)


def peak_megabytes(kernel: Kernel, after: str) -> float:
    peak = int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{kernel.pid}/status").read_text())[1]) / 1024
    print(f"peak memory after {after}: {peak:.0f} MB")
    return peak


@pytest.mark.parametrize("way", ["shutdown", signal.SIGTERM, signal.SIGKILL])
def test_embedded_server_ends_with_a_busy_kernel(kernel, way):
    server, folder = embedded_server(kernel)
    kernel.start_sleeping()
    if way == "shutdown":
        assert kernel.client.shutdown(reply=True, timeout=60)["content"]["status"] == "ok"
    else:
        os.killpg(kernel.pid, way)
    assert eventually(lambda: not running(server) and not folder.exists() and not kernel.manager.is_alive())


def test_kept_database_opens_whole_after_kill(kernel):
    kernel.must("%connect embedded dir=data\nCREATE TABLE t AS SELECT generate_series(1, 1000); BEGIN; DELETE FROM t")
    os.kill(kernel.pid, signal.SIGKILL)
    kernel.manager.restart_kernel(now=True)
    kernel.client.wait_for_ready(timeout=60)
    assert kernel.must("%connect embedded dir=data\nSELECT count(*) FROM t").result["rows"] == [["1000"]]


def test_kernel_ends_with_jupyter():
    launcher = "import clients, os; print(clients.Kernel().pid, flush=True); os._exit(0)"
    with subprocess.Popen([sys.executable, "-c", launcher], cwd=Path(__file__).parent, stdout=subprocess.PIPE) as jupyter:
        pid = int(jupyter.stdout.readline())
    assert eventually(lambda: not running(pid))


@linux_only
def test_six_million_rows_stay_under_200_megabytes(kernel):
    result = kernel.must(
        "SELECT n, 'row ' || n AS label, 'some forty characters of padding as well' FROM generate_series(0, 5999999) n"
    )
    assert result.result["row_count"] == 6_000_000
    assert peak_megabytes(kernel, "a result of 6 million rows") < 200
    assert [row[1] for row in kernel.must("%show rows=[3141592, -1]").result["rows"]] == ["row 3141592", "row 5999999"]
    assert kernel.must('%show rows=[2700000:2750000] where="n = 2718281"').result["rows"][0][1] == "row 2718281"
    for _ in range(3):
        assert kernel.must("%show rows=all").result["truncated"]
    assert peak_megabytes(kernel, "showing all that output_size allows") < 200


@linux_only
def test_provenance_of_six_million_rows_stays_under_200_megabytes(kernel):
    kernel.must(
        "CREATE UNLOGGED TABLE t AS SELECT n, 'row ' || n AS label FROM (SELECT generate_series(1, 6000000) AS n) numbers"
    )
    answer = kernel.must("SELECT count(*) FROM t;\n%provenance limit=all as=sources").result
    assert answer["tables"][0]["row_count"] == 6_000_000 and "output_size" in answer["notes"][-1]
    assert kernel.must("%show sources rows=[-1]").result["row_count"] == 6_000_000
    assert peak_megabytes(kernel, "a provenance of 6 million rows") < 200


@linux_only
def test_full_disk_under_the_kernel(kernel):
    kernel.must("CREATE TEMP TABLE mine AS SELECT 1; SELECT 'kept'")
    resource.prlimit(kernel.pid, resource.RLIMIT_FSIZE, (1 << 20, 1 << 20))
    failure = kernel.run("SELECT generate_series(1, 1e15::bigint)").content
    assert failure["ename"] == "LimitExceeded" and "could not be written to disk" in failure["evalue"]
    assert kernel.must("%show").result["rows"] == [["kept"]]
    kernel.must("TABLE mine")


@linux_only
def test_full_disk_under_the_server(kernel):
    backend = int(kernel.must("CREATE TEMP TABLE mine AS SELECT 1 AS a; SELECT pg_backend_pid()").result["rows"][0][0])
    kernel.must(f"COPY (SELECT) TO PROGRAM 'prlimit --pid {backend} --fsize=1048576; cat >/dev/null'")  # as the server's own user
    failure = kernel.run("INSERT INTO mine SELECT generate_series(1, 1000000)").content
    assert failure["ename"] == "SQLError" and "could not extend file" in failure["evalue"]
    assert kernel.must("%show").result["rows"] == [[str(backend)]]
    assert kernel.must("SELECT 1").result["rows"] == [["1"]]
