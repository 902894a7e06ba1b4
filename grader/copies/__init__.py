"""Answer files to copies."""
