"""Template workbooks, their native charts, and recalculation without a spreadsheet program."""
