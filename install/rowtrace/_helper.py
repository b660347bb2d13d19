"""The rowtrace binary as a child process. Its side of the protocol is kernel/pipe."""

from __future__ import annotations

import contextlib
import getpass
import json
import os
import queue
import shutil
import subprocess
import sys
import threading
from collections.abc import Callable
from importlib import metadata
from pathlib import Path
from typing import Any

from ._errors import ConnectionError, Interrupted, UsageError, from_failure

Message = dict[str, Any]


def find_binary() -> str:
    """Prefers the one from this package's own wheel, which need not be on PATH."""
    if chosen := os.environ.get("ROWTRACE_BINARY"):
        return chosen
    places = [Path(__file__).parents[1] / "bin" / "rowtrace"]  # after pip install --target
    with contextlib.suppress(metadata.PackageNotFoundError):
        places += [Path(file.locate()) for file in metadata.files("rowtrace") or [] if file.name == "rowtrace"]
    found = next((str(place) for place in places if place.is_file()), None) or shutil.which("rowtrace")
    if not found:
        raise ConnectionError("The rowtrace program was not found. Install the wheel, or set ROWTRACE_BINARY to its path.")
    return found


def ask_password(prompt: str) -> str | None:
    if "ipykernel" not in sys.modules and not (sys.stdin and sys.stdin.isatty()):
        return None
    try:
        return getpass.getpass(prompt)
    except (EOFError, NotImplementedError):  # a notebook that is run unattended raises the latter
        return None


def _readable(text: str) -> bool:
    return not any("\ud800" <= character <= "\udfff" for character in text)


class Helper:
    """Threads do the reading and writing, so that Ctrl-C never lands in the middle of a message."""

    def __init__(self) -> None:
        binary = find_binary()
        try:
            # In a session of its own, a terminal's Ctrl-C reaches neither it nor its embedded server.
            self._process = subprocess.Popen(
                [binary, "pipe"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True
            )
        except OSError as error:
            raise ConnectionError(f"Cannot start {binary}: {error.strerror}.") from None
        self._owner = os.getpid()
        self._lock = threading.Lock()
        self._incoming: queue.SimpleQueue[Message | None] = queue.SimpleQueue()
        self._outgoing: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        self._asked = self._finished = 0
        self.closed = False
        for job in [self._read, self._write]:
            threading.Thread(target=job, name="rowtrace", daemon=True).start()
        ready = self._next()
        self.folder = Path(ready["folder"])
        self.magics: dict[str, str] = ready["magics"]

    def _read(self) -> None:
        assert self._process.stdout
        try:
            with self._process.stdout as lines:
                for line in lines:
                    message = json.loads(line)
                    self._incoming.put(message)
                    if message["type"] == "done":
                        self._finished = message["id"]
        except ValueError:  # it ended in the middle of a line
            pass
        finally:
            self.closed = True
            self._incoming.put(None)

    def _write(self) -> None:
        assert self._process.stdin
        with contextlib.suppress(OSError), self._process.stdin as pipe:
            while line := self._outgoing.get():
                pipe.write(line)
                pipe.flush()

    def _send(self, **request: Any) -> None:
        try:
            self._outgoing.put(json.dumps({"id": self._asked, **request}, ensure_ascii=False).encode() + b"\n")
        except UnicodeEncodeError:
            raise UsageError("The text holds a lone surrogate, which is not Unicode.") from None

    def _next(self) -> Message:
        message = self._incoming.get()
        if message is None:
            raise ConnectionError("The rowtrace process has ended, and its frames with it. Connect again.")
        return message

    def check(self) -> None:
        if self._owner != os.getpid():
            raise ConnectionError("A connection does not survive a fork. Connect again in this process.")
        if self.closed:
            raise ConnectionError("The connection is closed.")

    def call(self, request: Message, receive: Callable[[Message], None]) -> None:
        """Runs a cell, gives its outputs to receive, and raises its error."""
        self.check()
        with self._lock:
            self.check()
            environment = {
                name: value for name, value in os.environ.items() if (name + value).isascii() or _readable(name + value)
            }
            with contextlib.suppress(OSError):
                request = {"folder": os.getcwd(), **request}
            self._asked += 1
            self._send(environment=environment, **request)
            try:
                failure = self._await_end(receive)
            except KeyboardInterrupt:
                raise Interrupted(self._cancel()) from None
            except BaseException:
                self._cancel()
                raise
        if failure:
            raise from_failure(failure)

    def _await_end(self, receive: Callable[[Message], None]) -> dict[str, str] | None:
        while True:
            message = self._next()
            if message["id"] != self._asked:  # left from a call that was abandoned
                continue
            if message["type"] == "done":
                failure: dict[str, str] | None = message["failure"]
                return failure
            if message["type"] == "password":
                self._send(answers=True, password=ask_password(message["prompt"]))
            else:
                receive(message)

    def _cancel(self) -> str:
        """Waits until the server has stopped, and returns what to tell the user."""
        self._send(interrupt=True)
        while not self._incoming.empty() or (self._finished < self._asked and not self.closed):
            with contextlib.suppress(queue.Empty):
                message = self._incoming.get(timeout=0.1)
                if message and message["type"] == "done" and message["id"] == self._asked and message["failure"]:
                    return str(message["failure"]["evalue"])
        return "It had finished before it could be stopped."

    def close(self) -> None:
        if self._owner != os.getpid():
            return
        self.closed = True
        self._outgoing.put(None)
        self._process.terminate()  # which it takes as a request to finish tidily
        try:
            self._process.wait(timeout=60)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()
