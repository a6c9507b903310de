"""Install and inspect post-installed reinforcing bars.

The names that `siteapp.rules` exports are the public Python interface. Everything else is private.
"""

__version__ = "0.1.0"
