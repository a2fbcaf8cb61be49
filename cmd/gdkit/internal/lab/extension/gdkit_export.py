"""Makes File > Export > HTML give gdkit's page of a Go notebook.

nbconvert's own page loses every figure when it is sanitised, which the dialog does by default.
"""

import asyncio
import os
import subprocess
from pathlib import Path
from typing import Any

from jupyter_core.utils import ensure_async
from jupyter_server.auth.decorator import authorized
from jupyter_server.base.handlers import path_regex
from jupyter_server.nbconvert.handlers import NbconvertFileHandler
from jupyter_server.serverapp import ServerApp
from jupyter_server.utils import url_path_join
from tornado import web


def is_go_notebook(model: dict[str, Any]) -> bool:
    if model["type"] != "notebook":
        return False
    kernel = model["content"]["metadata"].get("kernelspec", {})
    return str(kernel.get("language")).lower() == "go"


def is_trusted(model: dict[str, Any]) -> bool:
    """Jupyter trusts a notebook if this user has made all its outputs."""
    code = [cell for cell in model["content"]["cells"] if cell["cell_type"] == "code"]
    return all(cell["metadata"].get("trusted") for cell in code)


async def export(notebook: Path, keep_scripts: bool) -> bytes:
    gdkit = os.environ.get("GDKIT_COMMAND", "gdkit")
    command = [gdkit, "export", f"--trust={keep_scripts}", "--", str(notebook)]
    try:
        done = await asyncio.to_thread(subprocess.run, command, capture_output=True)
    except OSError as error:
        raise web.HTTPError(500, "cannot run gdkit: %s", error) from error
    if done.returncode != 0:
        raise web.HTTPError(500, "%s", done.stderr.decode(errors="replace"))
    return done.stdout


class ExportHandler(NbconvertFileHandler):
    @web.authenticated
    @authorized
    async def get(self, format: str, path: str) -> None:
        self.check_xsrf_cookie()
        model = await ensure_async(self.contents_manager.get(path=path.strip("/")))
        if not is_go_notebook(model):
            await ensure_async(super().get(format, path))
            return

        sanitize = self.get_argument("sanitize_html", "false").lower() == "true"
        notebook = Path(self.contents_manager.root_dir, model["path"])
        page = await export(notebook, keep_scripts=is_trusted(model) or not sanitize)

        if self.get_argument("download", "false").lower() == "true":
            self.set_attachment_header(notebook.stem + ".html")
        self.set_header("Content-Type", "text/html; charset=utf-8")
        self.set_header("Cache-Control", "no-store")
        await self.finish(page)


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: ServerApp) -> None:
    # An extension's handlers are tried before Jupyter's own.
    pattern = url_path_join(server.base_url, "nbconvert/(?P<format>html)") + path_regex
    server.web_app.add_handlers(".*$", [(pattern, ExportHandler)])
    # This tells the extension in the browser that the server handles the export.
    server.web_app.settings.setdefault("page_config_data", {})["gdkitExport"] = True
