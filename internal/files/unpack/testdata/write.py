"""Writes the workbooks in this folder with pandas and openpyxl."""
import datetime

import pandas as pd

edges = pd.DataFrame({
    "from": ["New York", "#1", 'say "hi"'],
    "to": ["Zürich", "a,b", 7],
    "km": [1 / 3, 2.0, None],
    "day": [datetime.date(2024, 2, 29)] * 3,
    "seen": [datetime.datetime(2024, 3, 1, 12, 30, 5)] * 3,
    "open": [True, False, True],
})
with pd.ExcelWriter("sheets.xlsx") as book:
    pd.DataFrame().to_excel(book, sheet_name="Empty")
    edges.to_excel(book, sheet_name="Edges", index=False, startrow=1)
    book.sheets["Edges"]["C3"].number_format = '0.0 "days"'
    pd.DataFrame([[0, 4], [4, 0]], index=["a", "b"], columns=["a", "b"]).to_excel(book, sheet_name="Matrix")
