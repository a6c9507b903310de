"""Mishaps on the tablet, each from the step at which it happens. All return the taps that they took."""

from playwright.sync_api import expect

IN_PLACE = {"mark_at_surface": True, "adhesive_at_mouth": True, "no_spring_back": True}


def new_cartridge(field, from_bar, lot, expiry):
    before = field.taps
    field.tap("New cartridge")
    saved = field.step("inject", bar=from_bar, lot=lot, expiry=expiry, strokes_discarded=True)
    assert saved, field.page.inner_text("body")
    return field.taps - before


def they_were_in_at(field, minutes):
    before = field.taps
    field.tap(field.screen.get_by_role("button", name="They were in at…"))
    assert field.step("insert", in_after_min=minutes, **IN_PLACE)
    return field.taps - before


def hit_steel(field, bar, depth_mm, moved_mm, photo, way="along", **more):
    """The bar is then drilled again, with `moved_clear` where carbonated concrete must go."""
    before = field.taps
    field.tap("Hit steel")
    field.fill(bar=bar, steel_at_mm=depth_mm, moved_way=way, moved_mm=moved_mm, **more)
    field.add_photo(photo)
    field.taps += 1  # "Add a photo"
    assert field.save()
    expect(field.form).to_have_attribute("data-step", "drill")
    return field.taps - before
