"""Tables, spreadsheets and PDFs."""
