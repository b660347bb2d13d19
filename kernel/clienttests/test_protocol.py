"""The messaging protocol, through Jupyter's own clients."""

import os
import signal
import sys

import jupyter_kernel_test
import pexpect
import pytest
from clients import MIME, Kernel
from jupyter_client.manager import KernelManager


class TestConformance(jupyter_kernel_test.KernelTests):
    kernel_name = "rowtrace"
    language_name = "sql"
    file_extension = ".sql"
    code_hello_world = "COPY (SELECT 'hello, world') TO STDOUT"
    code_stderr = "DO $$ BEGIN RAISE WARNING 'careful'; END $$"
    code_generate_error = "SELECT 1/0"
    completion_samples = [{"text": "%prov", "matches": {"%provenance"}}]
    complete_code_samples = ["SELECT 1;", "%frames"]
    incomplete_code_samples = ["SELECT 1,", "SELECT ';"]
    code_display_data = [{"code": "%help", "mime": "text/html"}]
    code_inspect_sample = "%provenance"
    code_history_pattern = "SELECT 6*"
    supported_history_operations = ("tail", "range", "search")
    code_execute_result = [{"code": "SELECT 6 * 7 AS answer", "mime": "text/html"}]

    # The kernel has no pager and never clears an output.
    test_pager = test_clear_output = None


def test_silent_and_unstored_cells(kernel):
    assert kernel.must("SELECT 1").result["name"] == "_1"
    silent = kernel.must("SELECT 2", silent=True)
    assert {message["msg_type"] for message in silent.messages} == {"status"}
    unstored = kernel.must("SELECT 3", store_history=False)
    assert (unstored.content["execution_count"], unstored.result["name"]) == (1, "_1_2")
    assert kernel.client.history(hist_access_type="tail", n=9, reply=True)["content"]["history"] == [[1, 1, "SELECT 1"]]
    assert kernel.client.comm_info(reply=True)["content"]["comms"] == {}


def test_a_silent_request_leaves_no_frame(kernel, tmp_path):
    kernel.must("SELECT 'seen' AS a")
    kernel.must("SELECT 'unseen' AS a;\n%export unseen.csv\n%materialize", silent=True)
    assert (tmp_path / "unseen.csv").read_text().split() == ["a", "unseen"]
    kernel.must("%%frame wanted\nSELECT 'named'", silent=True)
    assert kernel.must("%show").result["rows"] == [["seen"]]
    assert kernel.must("%show wanted").result["rows"] == [["named"]]
    assert kernel.run("%show _1_2").content["ename"] == "UsageError"
    assert kernel.must("SELECT relname FROM pg_class WHERE relpersistence = 't'").result["rows"] == []

    # The user still hears of a loss that a silent request was the first to meet.
    kernel.must("BEGIN")
    assert kernel.run("SELECT pg_terminate_backend(pg_backend_pid())", silent=True).content["ename"] == "ConnectionError"
    kernel.must("SELECT 1", silent=True)
    assert "open transaction" in kernel.run("COMMIT").content["evalue"]
    kernel.must("SELECT 1")


def test_user_expressions(kernel):
    expressions = {"sum": "6 * 7", "null": "NULL", "query": "SELECT n FROM _1 ORDER BY n DESC", "value": "(SELECT max(n) FROM t)"}
    expressions |= {"bad": "1 / 0", "two": "1; COMMIT", "empty": ""}
    reply = kernel.must("BEGIN; CREATE TABLE t AS SELECT generate_series(1, 2) AS n; TABLE t", user_expressions=expressions)
    answers = reply.content["user_expressions"]
    assert [answers[name]["data"]["text/plain"] for name in ["sum", "null", "value"]] == ["42", "NULL", "2"]
    assert (answers["query"]["status"], answers["query"]["data"][MIME]["rows"]) == ("ok", [["2"], ["1"]])
    assert [answers[name]["ename"] for name in ["bad", "two", "empty"]] == ["SQLError", "UsageError", "UsageError"]
    assert kernel.must("%show").result["name"] == "_1"
    assert kernel.must("TABLE t; ROLLBACK; SELECT to_regclass('t')").result["rows"] == [[None]]
    alone = kernel.must("\\set n 7", silent=True, user_expressions={"user": "current_user || :'n'"})
    assert alone.content["user_expressions"]["user"]["data"]["text/plain"] == "postgres7"


@pytest.mark.parametrize(("stop_on_error", "second"), [(True, "aborted"), (False, "ok")])
def test_stop_on_error(kernel, stop_on_error, second):
    kernel.client.execute("SELECT pg_sleep(0.2); SELECT 1/0", stop_on_error=stop_on_error)
    kernel.client.execute("SELECT 2")
    assert [kernel.client.get_shell_msg(timeout=60)["content"]["status"] for _ in range(2)] == ["error", second]
    kernel.must("SELECT 3")


@pytest.mark.parametrize("way", ["message", "signal to the process group"])
def test_two_quick_interrupts_keep_the_session(kernel, way):
    interrupt = kernel.manager.interrupt_kernel if way == "message" else lambda: os.killpg(kernel.pid, signal.SIGINT)
    kernel.must("CREATE TEMP TABLE mine AS SELECT 1")
    kernel.start_sleeping()
    interrupt()
    interrupt()
    assert kernel.client.get_shell_msg(timeout=60)["content"]["ename"] == "Interrupted"
    assert kernel.must("TABLE mine").result["rows"] == [["1"]]


def test_password_is_asked_for_hidden_and_kept_nowhere(tmp_path):
    password = "s3cr3t-w0rd"
    with open(tmp_path / "log", "w") as log:
        kernel = Kernel(stdout=log, stderr=log)
    try:
        replies = [kernel.must(f"CREATE ROLE ann LOGIN PASSWORD '{password}'")]
        kernel.must("""DO $$ BEGIN
                      EXECUTE format('COPY (SELECT ''local all all md5'') TO %L', current_setting('hba_file'));
                    END $$;
                    SELECT pg_reload_conf(), pg_sleep(0.5)""")
        socket = kernel.must("SHOW unix_socket_directories").result["rows"][0][0]
        connect, questions = f"%connect host={socket} user=ann dbname=postgres", []

        def answer(message):
            questions.append(message["content"])
            kernel.client.input(password)

        replies += [kernel.must(connect, allow_stdin=True, stdin_hook=answer), kernel.must(f"{connect} password={password}")]
        assert questions == [{"prompt": "Password for user ann: ", "password": True}]
        assert kernel.must("SELECT current_user").result["rows"] == [["ann"]]

        def give_up(_):
            kernel.manager.interrupt_kernel()

        assert kernel.run(connect, allow_stdin=True, stdin_hook=give_up).content["ename"] == "Interrupted"
        history = kernel.client.history(hist_access_type="tail", n=99, reply=True)["content"]
    finally:
        kernel.close()
    assert password not in str([reply.everything for reply in replies]) + str(history) + (tmp_path / "log").read_text()


def test_ipc_transport(tmp_path_factory):
    manager = KernelManager(kernel_name="rowtrace", transport="ipc", ip=str(tmp_path_factory.mktemp("ipc") / "k"))
    manager.start_kernel()
    client = manager.client()
    try:
        client.start_channels()
        client.wait_for_ready(timeout=60)
        assert client.execute("%frames", reply=True, timeout=60)["content"]["status"] == "ok"
    finally:
        client.stop_channels()
        manager.shutdown_kernel()


def test_console():
    command = ["-m", "jupyter_console", "--kernel=rowtrace", "--no-confirm-exit"]
    environment = os.environ | {"TERM": "xterm", "PROMPT_TOOLKIT_NO_CPR": "1"}
    with pexpect.spawn(sys.executable, command, env=environment, encoding="utf-8", timeout=90) as console:
        console.expect("Type %help")
        console.expect(r"In \[")
        console.send("SELECT 6 * 7\r")
        console.expect(r"\.\.\.:")
        console.send("AS answer;\r")
        console.expect(r"0 \| +42")
        console.expect(r"In \[")
        console.sendeof()
        console.expect(pexpect.EOF)
