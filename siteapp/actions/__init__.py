"""What people do, a file each. Pages, commands and the demo all come through here."""
