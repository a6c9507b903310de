"""The site folder: its SQLite database, record log and photos."""
