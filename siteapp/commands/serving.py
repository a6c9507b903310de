"""`siteapp serve` and `siteapp demo`."""

import shutil
from pathlib import Path

import click
from cheroot import wsgi

from siteapp.commands.common import Refusal, default_folder, open_site, showing_progress, site_option
from siteapp.demo import build_demo
from siteapp.store.people import has_engineer, new_setup_token
from siteapp.store.site import DATABASE, Site
from siteapp.web.app import create_app

port_option = click.option("--port", type=click.IntRange(0, 65535), default=8000, show_default=True)


def _run(site: Site, port: int) -> None:
    server = wsgi.Server(("127.0.0.1", port), create_app(site), numthreads=40)
    server.prepare()
    address = f"http://127.0.0.1:{server.bind_addr[1]}"
    click.echo(f"Serving {site.folder} at {address}")
    if not has_engineer(site):
        click.echo(f"Create the first engineer at {address}/setup/{new_setup_token(site)}")
    try:
        server.serve()
    finally:
        server.stop()


@click.command()
@site_option
@port_option
def serve(folder: Path | None, port: int) -> None:
    """Serve a site, and create it if it is new."""
    _run(open_site(folder, create=True), port)


@click.command()
@site_option
@port_option
@click.option("--no-serve", is_flag=True, help="Only build it.")
@click.option(
    "--bars", type=click.IntRange(1, 1_000_000), help="A project of this size, with full histories."
)
@click.option("--fresh", is_flag=True, help="Throw away the demo's records and build it again.")
def demo(folder: Path | None, port: int, no_serve: bool, bars: int | None, fresh: bool) -> None:
    """Build and serve an invented project, apart from real data."""
    folder = folder or default_folder("demo")
    if (folder / DATABASE).exists():
        old = Site(folder)
        is_demo, built = old.is_demo, old.setting("demo_built")
        old.close()
        if not is_demo:
            raise Refusal(f"{folder} holds a real site. Give the demo a folder of its own with --site.")
        if fresh or not built or (bars and built != str(bars)):
            shutil.rmtree(folder / "photos", ignore_errors=True)
            for file in folder.glob(f"{DATABASE}*"):
                file.unlink()
    site = open_site(folder, create=True)
    if not site.setting("demo_built"):
        with showing_progress("Building the demo") as progress:
            build_demo(site, bars, progress)
    if no_serve:
        click.echo(f"The demo is in {site.folder}")
    else:
        _run(site, port)
