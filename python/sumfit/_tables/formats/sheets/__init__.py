"""The workbook formats. Each lists its sheets, and reads one of them into a grid of text."""
