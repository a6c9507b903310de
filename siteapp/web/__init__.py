"""The Flask app: one thin blueprint for each topic."""
