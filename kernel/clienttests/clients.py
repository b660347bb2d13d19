"""Real Jupyter clients for the tests: jupyter_client, and JupyterLab in Chromium."""

import json
import os
from dataclasses import dataclass, field
from pathlib import Path

import nbformat
from jupyter_client.manager import start_new_kernel
from playwright.sync_api import Locator, Page, expect

ROOT = Path(__file__).parents[2]
MIME = "application/vnd.rowtrace+json"


@dataclass
class Reply:
    content: dict = field(default_factory=dict)
    messages: list = field(default_factory=list)

    def contents(self, *kinds: str) -> list:
        return [message["content"] for message in self.messages if message["msg_type"] in kinds]

    @property
    def result(self) -> dict:
        """The last machine-readable output."""
        outputs = self.contents("execute_result", "display_data", "update_display_data")
        return [output["data"][MIME] for output in outputs if MIME in output["data"]][-1]

    @property
    def everything(self) -> str:
        return json.dumps([self.content, [message["content"] for message in self.messages]], ensure_ascii=False)


class Kernel:
    def __init__(self, **launch) -> None:
        self.manager, self.client = start_new_kernel(kernel_name="rowtrace", **launch)
        self.pid = self.manager.provisioner.pid

    def run(self, code: str, **options) -> Reply:
        reply = Reply()
        options = {"allow_stdin": False, "stop_on_error": False, "timeout": 120} | options
        reply.content = self.client.execute_interactive(code, output_hook=reply.messages.append, **options)["content"]
        return reply

    def must(self, code: str, **options) -> Reply:
        reply = self.run(code, **options)
        assert reply.content["status"] == "ok", reply.content
        return reply

    def start_sleeping(self) -> None:
        """Returns once the server is in the middle of a long statement."""
        self.client.execute("DO $$ BEGIN RAISE NOTICE 'asleep'; PERFORM pg_sleep(600); END $$")
        while "asleep" not in self.client.get_iopub_msg(timeout=60)["content"].get("text", ""):
            pass

    def close(self) -> None:
        self.client.stop_channels()
        self.manager.shutdown_kernel(now=not self.manager.is_alive())


class Lab:
    """One page of a running JupyterLab, whose files are in `folder`. Loading it takes seconds, so tests share it."""

    def __init__(self, page: Page, url: str, token: str, folder: Path, settings: Path) -> None:
        self.page, self.url, self.token, self.folder, self.settings = page, url, token, folder, settings
        self.configure("apputils-extension/notification", fetchNews="false", checkForUpdates=False)
        self.configure("notebook-extension/tracker", windowingMode="none")

    def configure(self, plugin: str, **values) -> None:
        """Changes settings, which the next `open` loads the page anew for."""
        self.loaded = False
        path = self.settings / "@jupyterlab" / f"{plugin}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(values))

    def open(self, notebook: Path | list[str], theme: str = "Light") -> None:
        """Opens a copy of a notebook file, which is untrusted, or a new notebook with these code cells."""
        name = notebook.name if isinstance(notebook, Path) else "test.ipynb"
        if isinstance(notebook, Path):
            content = nbformat.read(notebook, as_version=4)
        else:
            content = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code) for code in notebook])
            content.metadata.kernelspec = {"name": "rowtrace", "display_name": "SQL (rowtrace)", "language": "sql"}
        if not self.loaded:
            self.load()
        self.close()
        nbformat.write(content, self.folder / name)
        self.command("apputils:change-theme", theme=f"JupyterLab {theme}")
        expect(self.page.locator("body")).to_have_attribute("data-jp-theme-name", f"JupyterLab {theme}")
        self.command("docmanager:open", path=name)
        self.page.evaluate("[...jupyterapp.shell.widgets('main')].filter(tab => !tab.context).forEach(tab => tab.dispose())")
        self.await_idle()
        expect(self.page.locator("#jupyterlab-splash")).to_have_count(0)

    def load(self) -> None:
        self.page.goto("about:blank")
        self.end_sessions()
        self.page.goto(f"{self.url}/lab?token={self.token}&reset")
        expect(self.page.locator(".jp-Launcher")).to_be_visible(timeout=90_000)
        if self.page.locator("#filebrowser").is_visible():
            self.command("application:toggle-left-area")
        self.loaded = True

    def close(self) -> None:
        """Closes every notebook unsaved, and ends its kernel."""
        self.page.mouse.move(0, 0)
        self.page.keyboard.press("Escape")
        self.page.evaluate("""async () => {
            for (const widget of [...jupyterapp.shell.widgets('main')]) {
                await widget.sessionContext?.shutdown();
                if (widget.context) widget.dispose();
            }
        }""")

    def await_idle(self) -> None:
        self.page.wait_for_function("window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status == 'idle'")

    def command(self, name: str, **arguments) -> None:
        self.page.evaluate("call => window.jupyterapp.commands.execute(...call).then(() => {})", [name, arguments])

    def run_all(self) -> None:
        """Returns when every cell has finished."""
        self.command("notebook:run-all-cells")
        self.await_idle()

    def cell(self, index: int) -> Locator:
        """A code cell, counted from 0."""
        return self.page.locator(".jp-Notebook .jp-CodeCell").nth(index)

    def output(self, index: int) -> Locator:
        return self.cell(index).locator(".jp-OutputArea")

    def screenshot(self, name: str, part: Locator | None = None) -> None:
        """Saves the window or a part of it, if ROWTRACE_SCREENSHOTS names a folder, as `make screenshots` does."""
        if folder := os.environ.get("ROWTRACE_SCREENSHOTS"):
            (part or self.page).screenshot(path=Path(folder) / f"{name}.png")

    def end_sessions(self) -> None:
        headers = {"Authorization": f"token {self.token}"}
        for session in self.page.request.get(f"{self.url}/api/sessions", headers=headers).json():
            self.page.request.delete(f"{self.url}/api/sessions/{session['id']}", headers=headers)
