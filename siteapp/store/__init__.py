"""The site folder: its SQLite database, record log and photos. The only SQL is here."""
