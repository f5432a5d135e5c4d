"""The dashboard: one script for each page, and what they share in ui/."""
