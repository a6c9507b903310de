"""The witness point, as steps for a `Field` that an inspector holds."""

from playwright.sync_api import expect


def release_holes(field, code, bars=None):
    field.open(code)
    field.tap("Release holes")
    if bars:
        field.page.get_by_role("textbox", name="Bars").fill(bars)
    field.tap("Release these holes")
    expect(field.screen).to_contain_text("released by")


def confirm_watching(field, code):
    field.open(code)
    field.tap("Confirm")
    field.tap("I watched them injected and set")
    expect(field.screen).to_have_attribute("data-address", f"#/c/{code}")
