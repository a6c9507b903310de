"""Signing on the field screen, as steps for any browser test."""


def draw_signature(page):
    pad = page.locator("canvas.signature")
    pad.evaluate("pad => pad.scrollIntoView({block: 'center'})")
    box = pad.bounding_box()
    page.mouse.move(box["x"] + 20, box["y"] + 20)
    page.mouse.down()
    page.mouse.move(box["x"] + 120, box["y"] + 70, steps=3)
    page.mouse.move(box["x"] + 200, box["y"] + 30, steps=3)
    page.mouse.up()


def sign(field, button="Sign"):
    """On the sign screen that is showing."""
    draw_signature(field.page)
    field.tap(button)
    field.screen.get_by_text("not yet released").or_(field.screen.get_by_text("Released at")).first.wait_for()


def refuse(field, code, reason):
    field.open(code, "sign").tap(field.screen.locator("[data-refuse]"))
    field.page.get_by_label("Reason").fill(reason)
    field.tap("Record the refusal")
    field.screen.get_by_text(reason).wait_for()
