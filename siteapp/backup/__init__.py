"""Backing a site up, restoring it, and verifying it against its own hashes."""
