"""What every layer needs: errors, languages, points and files."""
