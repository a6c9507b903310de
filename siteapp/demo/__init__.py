"""The demo: one invented project, made through the same code as a real one."""

from siteapp.demo.large import build_large
from siteapp.demo.stage import set_stage
from siteapp.demo.story import tell_story
from siteapp.store.site import Site
from siteapp.store.summaries import Progress, bring_up_to_date


def build_demo(site: Site, bars: int | None = None, progress: Progress | None = None) -> None:
    """Fill an empty site: with connections in every state, or with this many bars."""
    clock = site.now
    try:
        bring_up_to_date(site)
        stage = set_stage(site)
        if bars is None:
            tell_story(stage)
        else:
            build_large(stage, bars, progress or (lambda _done, _total: None))
    finally:
        site.now = clock
    site.set_setting("demo_built", str(bars or "story"))
