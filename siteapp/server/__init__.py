"""Hosting: the HTTP server, its certificates and its addresses."""
