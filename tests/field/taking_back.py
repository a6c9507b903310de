"""Undo, correct, withdraw and move on the tablet. Each returns the taps that it took."""

from playwright.sync_api import expect


def undo(field, kind):
    """Ends on the form of the step that was undone."""
    field.tap("Undo")
    expect(field.form).to_have_attribute("data-step", kind)
    return 1


def correct_bars(field, code, kind, bars):
    """Says which bars the newest record of this step really covers. Ends in the history."""
    before = field.taps
    field.tap("History")
    field.tap(field.page.locator(f"li[data-kind={kind}]").first.get_by_role("link", name="Correct"))
    expect(field.form).to_have_attribute("data-step", kind)
    assert field.step(kind, bars=bars, reason="Saved for the wrong bars")
    expect(field.screen).to_have_attribute("data-address", f"#/c/{code}/history")
    return field.taps - before


def take_back(field, kinds, to=None, reason="Not done"):
    """Withdraws the newest record of each step, or moves them to the mark `to`."""
    before, page = field.taps, field.page
    field.tap("History")
    field.tap("Withdraw or move records")
    for kind in kinds:
        field.tap(page.locator(f"label[data-kind={kind}] input").first)
    if to:
        field.tap(to)
    else:
        field.tap(page.get_by_label("Reason"))
        page.get_by_label("Reason").fill(reason)
    field.tap(field.form.locator(".action button"))
    expect(page.get_by_role("heading", name="Withdraw or move")).to_have_count(0)
    return field.taps - before
