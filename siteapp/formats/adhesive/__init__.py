"""An adhesive's data, as a file and as a form."""
