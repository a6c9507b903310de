"""A tablet's unsent work, brought to the office as a file."""

import base64

from siteapp.actions.tablet_signing import answer_signatures
from siteapp.actions.uploads import MAX_BATCH, Receipt, receive
from siteapp.rules.inputs import InputError
from siteapp.store.people import Person
from siteapp.store.photos import keep_tablet_photo
from siteapp.store.site import NotFoundError, Site
from siteapp.store.summaries import refresh_for_photo

FORMAT = "siteapp-outbox-1"


def receive_file(site: Site, sender: Person, data: object) -> tuple[Receipt, list[str]]:
    """Store its photos and records; loading it twice does no harm. Also returns the photos' faults."""
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise InputError({"file": "This is not a tablet's file of unsent work, or is from a newer siteapp."})
    records, photos = data.get("records"), data.get("photos", {})
    if not isinstance(records, list) or not isinstance(photos, dict):
        raise InputError({"file": "The file is damaged. Save it on the tablet again."})
    if data.get("site") not in (None, site.setting("site")):
        raise InputError({"file": "This file holds work for another site. Load it there."})

    faults = []
    for number, (digest, encoded) in enumerate(photos.items(), start=1):
        try:
            keep_tablet_photo(site, digest, base64.b64decode(encoded))
        except (ValueError, TypeError, NotFoundError) as error:
            cause = " ".join(error.problems.values()) if isinstance(error, InputError) else "It is damaged."
            faults.append(f"Photo {number}: {cause}")
        else:
            refresh_for_photo(site, digest)

    total = Receipt()
    for start in range(0, len(records), MAX_BATCH):
        batch = {"records": records[start : start + MAX_BATCH], "vouchers": data.get("vouchers", {})}
        receipt = receive(site, sender, batch)
        total.accepted += receipt.accepted
        total.rejected += [fault | {"index": start + fault["index"]} for fault in receipt.rejected]
        total.missing_photos += receipt.missing_photos
        total.new += receipt.new
    answer_signatures(site)  # a file may bring photos alone
    return total, faults
