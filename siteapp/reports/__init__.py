"""Tags and QA reports as PDF."""
