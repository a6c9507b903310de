"""Sharing a tablet, as steps for a `Field`."""

from playwright.sync_api import expect

PINS = {"installer": "2580", "inspector": "739146", "engineer": "8052"}


def set_pin(field, pin):
    """For whoever has just signed in."""
    field.go("#/pin")
    field.page.get_by_label("New PIN").fill(pin)
    field.page.get_by_label("The same again").fill(pin)
    field.tap("Save PIN")
    expect(field.screen).not_to_have_attribute("data-address", "#/pin")
    return field


def try_pin(field, username, pin):
    field.tap(field.page.locator("#person"))
    field.tap(field.screen.locator(".people button", has_text=f"Test {username}"))
    field.page.keyboard.type(pin)
    field.tap("Switch")


def switch_to(field, username, pin=None):
    try_pin(field, username, pin or PINS[username])
    expect(field.page.locator("#recorder")).to_have_text(f"Test {username}")
    expect(field.screen).not_to_have_attribute("data-address", "#/switch")
    return field


def share_tablet(field, *usernames):
    """Each signs in and sets their PIN. The last keeps the tablet."""
    for username in usernames:
        set_pin(field.sign_in(username), PINS[username])
    return field


def name_crew(field, *usernames):
    field.go("#/crew")
    for username in usernames:
        field.page.get_by_label(f"Test {username},").check()
    field.tap("Save the crew")
    expect(field.page.locator("#others")).to_have_text(f"+{len(usernames)}")
    return field
