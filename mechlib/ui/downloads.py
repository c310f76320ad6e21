"""Files for the browser. They travel inside the link, so the kernel may be on another machine."""

import base64
import html
import io
import uuid
import zipfile
from collections.abc import Callable, Mapping

from mechlib.design import Progress


def link(name: str, content: bytes) -> str:
    """A link that starts its download when first shown, and stays in case the browser forbids that."""
    address = f"data:application/octet-stream;base64,{base64.b64encode(content).decode()}"
    style = "color: var(--jp-content-link-color); text-decoration: underline"
    text = f"Download {html.escape(name)} ({len(content) / 1000:.1f} kB)"
    # A widget runs no <script>, but does run an onload. The key stops a redrawn page from saving again.
    key = f"sessionStorage.mechlib{uuid.uuid4().hex}"
    start = f'<style onload="if (!{key}) {{ {key} = 1; this.previousSibling.click() }}"></style>'
    return f'<a download="{html.escape(name)}" href="{address}" style="{style}">{text}</a>{start}'


def archive(files: Mapping[str, Callable[[], bytes]], progress: Progress) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as bundle:
        for done, (name, make) in enumerate(files.items()):
            progress(done / len(files))
            bundle.writestr(name, make())
    return buffer.getvalue()
